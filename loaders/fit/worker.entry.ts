import {type Job, type Outcome, runJob} from "./job.js";

/** `done` is shared memory, in which the main thread reads this job's progress. */
export default function work({job, done}: {job: Job; done: Float64Array}): Outcome {
  return runJob(job, (share) => (done[0] = share));
}
