// The thread in which one report's code runs. See thread.ts.
import {parentPort, workerData} from "node:worker_threads";
import type {AssessmentResult} from "../fit/results.js";
import {writeDocuments} from "./documents.js";
import type {SentJob} from "./thread.js";

// A promise that a cell drops only reaches the console in a browser.
process.on("unhandledRejection", () => {});

let last: AssessmentResult;

// Not awaited: V8 can abort the whole process if a thread is ended while its top-level await is settling.
parentPort!.on("message", ({assessment, result = last, host, ...job}: SentJob) => {
  last = result;
  writeDocuments({...job, result: {...result, assessment}, host: {...host, ...workerData}}).then(
    (documents) => parentPort!.postMessage(documents),
    (error) =>
      setImmediate(() => {
        throw error;
      })
  );
});
