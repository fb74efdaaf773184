import {setMaxListeners} from "node:events";
import type {Log} from "../log.js";
import {type Job, type Outcome, runJob} from "./job.js";
import {fitThreads, type Threads} from "./threads.js";

/** How many threads to start and stop, or threads that belong to the caller. */
export type Workers = number | Threads;

export interface Runner {
  run(job: Job): Promise<Outcome>;
  close(): Promise<void>;
}

const PROGRESS_INTERVAL_MS = 100;

/** A cancelled fit that has not stopped by then loses its thread. */
const GRACE_MS = 1000;

/** Runs jobs on worker threads, or on this thread when there are none, and shows their progress. */
export function createRunner(workers: Workers, log: Log, signal?: AbortSignal): Runner {
  const threads = typeof workers === "number" ? fitThreads(workers) : workers;
  const shares: Float64Array[] = [];
  const cancelled = new Int32Array(new SharedArrayBuffer(4));
  const overdue = new AbortController();
  setMaxListeners(0, overdue.signal);
  signal?.addEventListener("abort", () => {
    Atomics.store(cancelled, 0, 1);
    setTimeout(() => overdue.abort(), GRACE_MS).unref();
  });
  let timer: NodeJS.Timeout | undefined;

  function showProgress(): void {
    const finished = shares.filter(([share]) => share === 1).length;
    const done = shares.reduce((sum, [share]) => sum + share, 0) / shares.length;
    log.progress(`Fitting: ${Math.floor(100 * done)}% (${finished} of ${shares.length})`);
  }

  return {
    async run(job) {
      signal?.throwIfAborted();
      const done = new Float64Array(new SharedArrayBuffer(8));
      shares.push(done);
      const pool = threads.pool();
      if (pool) timer ??= setInterval(showProgress, PROGRESS_INTERVAL_MS);
      const outcome: Outcome = pool
        ? await (await pool).run({job, done, cancelled}, {signal: overdue.signal})
        : runJob(job, (share) => {
            done[0] = share;
            showProgress();
          });
      done[0] = 1;
      return outcome;
    },
    async close() {
      if (threads !== workers) await threads.stop();
      clearInterval(timer);
      log.progress("");
    }
  };
}
