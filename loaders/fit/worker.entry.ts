import {type Job, type Outcome, runJob} from "./job.js";

/** In shared memory, the main thread reads this job's progress, and says if it is no longer wanted. */
export default function work({job, done, cancelled}: {job: Job; done: Float64Array; cancelled: Int32Array}): Outcome {
  // To end the thread instead would lose all that V8 has compiled.
  function progress(share: number): void {
    if (Atomics.load(cancelled, 0)) throw new Error("The fit was cancelled.");
    done[0] = share;
  }
  progress(0);
  return runJob(job, progress);
}
