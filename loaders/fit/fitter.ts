import {createHash} from "node:crypto";
import type {ModelInput, Sampling} from "../../src/engine/assessment.js";
import {type Fit, FitError} from "../../src/engine/model.js";
import {modelOf} from "../../src/engine/models.js";
import type {Log} from "../log.js";
import {openCache} from "./cache.js";
import {type Job, makeJob} from "./job.js";
import {createRunner, type Workers} from "./runner.js";

export interface CachedFit extends Fit {
  inputHash: string;
  refitted: boolean;
}

export interface Fitter {
  /** Rejects with a FitError when there is no result. */
  fit(input: ModelInput, sampling: Sampling): Promise<CachedFit>;
  /** The same fit, with the further tables that a report needs. */
  tabulate(input: ModelInput, sampling: Sampling): Promise<CachedFit>;
  close(): Promise<void>;
}

/** Fits each distinct input at most once. Without a cache folder, nothing is stored. Once aborted, it gives only what is cached. */
export async function openFitter(
  cacheFolder: string | undefined,
  workers: Workers,
  log: Log,
  signal?: AbortSignal,
  made?: Set<string>
): Promise<Fitter> {
  const cache = cacheFolder === undefined ? undefined : await openCache(cacheFolder);
  const runner = createRunner(workers, log, signal);
  const started = new Map<string, Promise<CachedFit>>();
  let cacheIsWritable = true;

  async function fitOnce(job: Job, inputHash: string): Promise<CachedFit> {
    const cached = await cache?.read(inputHash);
    if (cached) return {...cached, inputHash, refitted: false};
    const outcome = await runner.run(job);
    if ("error" in outcome) throw new FitError(outcome.error.message, outcome.error.details);
    made?.add(inputHash);
    await cache?.write(inputHash, outcome.fit).catch((error: Error) => {
      if (cacheIsWritable) log.warn(`Fits cannot be cached, so they will be run again next time: ${error.message}`);
      cacheIsWritable = false;
    });
    return {...outcome.fit, inputHash, refitted: true};
  }

  function once(job: Job, key: string): Promise<CachedFit> {
    if (!started.has(key)) started.set(key, fitOnce(job, key));
    return started.get(key)!;
  }

  function fit(input: ModelInput, sampling: Sampling): Promise<CachedFit> {
    const job = makeJob(input, sampling);
    return once(job, createHash("sha256").update(JSON.stringify(job)).digest("hex"));
  }

  async function tabulate(input: ModelInput, sampling: Sampling): Promise<CachedFit> {
    const fitted = await fit(input, sampling);
    if (!modelOf(input).tabulate) return fitted;
    const {tables} = await once({...makeJob(input, sampling), fitted}, `${fitted.inputHash} tables`);
    return {...fitted, tables: {...fitted.tables, ...tables}};
  }

  return {fit, tabulate, close: () => runner.close()};
}
