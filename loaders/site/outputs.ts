import {writeFile} from "node:fs/promises";
import {availableParallelism} from "node:os";
import {join} from "node:path";
import {serialize} from "node:v8";
import {type Fault, Failure, InputError} from "../errors.js";
import type {AssessmentResult} from "../fit/results.js";
import {FAULTS_MEMBER, jobPath, textOf, unzipFiles} from "./archive.js";
import type {Framework} from "./framework.js";
import type {Store} from "./store.js";

/** Each loader needs a few hundred megabytes. */
const MOST_DEFAULT_LOADERS = 3;

/** All that a loader's output depends on. Apart from `result`, it must be plain JSON. */
type Job = {result?: AssessmentResult} & Record<string, unknown>;

/** Gives the members of a loader's archive. `segment` is the assessment's folder in the site, and `folder` in the data. */
export type RunLoader = (
  loader: "results" | "documents" | "word",
  place: {segment: string; folder: string},
  job: Job
) => Promise<Map<string, Uint8Array>>;

/**
 * Framework would run its loaders one at a time and at every build. Here several run at once, and only those whose
 * input has changed.
 */
export function loaderRunner(framework: Framework, store: Store, workers?: number): RunLoader {
  const inTurn = limiter(workers ?? Math.min(availableParallelism(), MOST_DEFAULT_LOADERS));
  return async (loader, {segment, folder}, job) => {
    async function run(): Promise<Uint8Array> {
      await writeFile(jobPath(join(framework.root, "[assessment]", `${loader}.zip.ts`), segment), serialize(job));
      const archive = await framework.runLoader(`/${segment}/${loader}.zip`).catch((error: Error) => {
        throw new Failure(`The ${loader} files of ${folder} could not be written: ${error.message}.`);
      });
      const faults = unzipFiles(archive).get(FAULTS_MEMBER);
      if (!faults) return archive;
      throw new InputError(
        JSON.parse(textOf(faults)).map((fault: Fault) => ({...fault, file: join(folder, fault.file)}))
      );
    }
    const identity = [loader, {...job, result: job.result && identityOf(job.result)}];
    return unzipFiles(await store.get(identity, () => inTurn(run)));
  };
}

/** A fit's draws and tables follow from its input hash and the program, so they need not be hashed themselves. */
function identityOf({fits, ...rest}: AssessmentResult): object {
  return {
    ...rest,
    fits: fits.map(({scenario, inputHash, seed, summary, warnings}) => [scenario, inputHash, seed, summary, warnings])
  };
}

function limiter(most: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (task) => {
    if (running < most) ++running;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else --running;
    }
  };
}
