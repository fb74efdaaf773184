import {availableParallelism} from "node:os";
import type {Tinypool} from "tinypool";
import type {Log} from "../cli/log.js";
import {compiledUrl} from "../package.js";
import {type Job, type Outcome, runJob} from "./job.js";

declare const COMPILED_ENGINE_HASH: string | undefined;

export interface Runner {
  run(job: Job): Promise<Outcome>;
  close(): Promise<void>;
}

const PROGRESS_INTERVAL_MS = 100;

/** Runs jobs on worker threads, or on this thread when one is enough or the code is not compiled. */
export function createRunner(workers: number, log: Log): Runner {
  const shares: Float64Array[] = [];
  let pool: Promise<Tinypool> | undefined;
  let timer: NodeJS.Timeout | undefined;

  function showProgress(): void {
    const finished = shares.filter(([share]) => share === 1).length;
    const done = shares.reduce((sum, [share]) => sum + share, 0) / shares.length;
    log.progress(`Fitting: ${Math.floor(100 * done)}% (${finished} of ${shares.length})`);
  }

  async function startPool(): Promise<Tinypool> {
    const {Tinypool} = await import("tinypool");
    timer = setInterval(showProgress, PROGRESS_INTERVAL_MS);
    return new Tinypool({filename: compiledUrl("worker"), minThreads: workers, maxThreads: workers});
  }

  return {
    async run(job) {
      const done = new Float64Array(new SharedArrayBuffer(8));
      shares.push(done);
      const outcome: Outcome =
        workers > 1 && typeof COMPILED_ENGINE_HASH === "string"
          ? await (await (pool ??= startPool())).run({job, done})
          : runJob(job, (share) => {
              done[0] = share;
              showProgress();
            });
      done[0] = 1;
      return outcome;
    },
    async close() {
      await (await pool)?.destroy();
      clearInterval(timer);
      log.progress("");
    }
  };
}

/** More threads than this cost memory and save little, as one slow fit then sets the time. */
const MOST_DEFAULT_WORKERS = 8;

export function defaultWorkers(): number {
  return Math.min(availableParallelism(), MOST_DEFAULT_WORKERS);
}
