import {Worker} from "node:worker_threads";
import {Failure} from "../errors.js";
import type {AssessmentResult} from "../fit/results.js";
import {answering, type Answers} from "../notebook/questions.js";
import {compiledUrl} from "../package.js";
import type {DocumentJob, Written} from "./documents.js";

/** A job as it is sent. Results are large, so they are left out if they are those of the last job. */
export type SentJob = Omit<DocumentJob, "result" | "host"> & {
  assessment: AssessmentResult["assessment"];
  result?: AssessmentResult;
  host: Omit<DocumentJob["host"], "port">;
};

/** Where one report's code runs, so that it can affect no other. A preview keeps it from one edit to the next. */
export interface ReportThread {
  /** A thread cannot forget a module, so it starts afresh if `modules` differs from the last job's. */
  run(
    job: Omit<SentJob, "assessment"> & {result: AssessmentResult},
    answers: Answers,
    modules: string
  ): Promise<Written>;
  stop(): Promise<void>;
}

interface Running {
  worker: Worker;
  modules: string;
  answers: Answers;
  fits?: AssessmentResult["fits"];
  /** Rejects when the thread has ended. */
  ended: Promise<never>;
}

export function reportThread(name: string): ReportThread {
  let running: Running | undefined;

  function start(answers: Answers, modules: string): Running {
    // A date that a cell makes must not depend on where the site is built. A thread has no time zone of its own.
    process.env.TZ = "UTC";
    const port = answering(() => started.answers);
    const worker = new Worker(new URL(compiledUrl("documents")), {
      workerData: {port},
      transferList: [port],
      execArgv: [],
      stdout: true
    });
    // A data loader's standard output is its file, so what a cell prints goes the other way.
    worker.stdout.on("data", (chunk) => process.stderr.write(chunk));
    const ended = new Promise<never>((_, reject) => {
      const fail = (reason?: string): void => {
        if (running === started) running = undefined;
        reject(new Failure(`The report of ${name} could not be written: ${reason}`));
      };
      worker.on("error", (error: Error) => fail(error.stack)).on("exit", () => fail("its code ended the process."));
    });
    ended.catch(() => {});
    const started: Running = {worker, modules, answers, ended};
    return started;
  }

  async function stop(): Promise<void> {
    const worker = running?.worker;
    running = undefined;
    await worker?.terminate();
  }

  return {
    run({result, ...job}, answers, modules) {
      if (running?.modules !== modules) void stop();
      const thread = (running ??= start(answers, modules));
      const sent = thread.fits === result.fits ? undefined : result;
      Object.assign(thread, {answers, fits: result.fits});
      thread.worker.postMessage({...job, assessment: result.assessment, result: sent} satisfies SentJob);
      return Promise.race([thread.ended, new Promise<Written>((resolve) => thread.worker.once("message", resolve))]);
    },
    stop
  };
}
