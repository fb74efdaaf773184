import {readFileSync} from "node:fs";
import {parseArgs} from "node:util";
import {deserialize} from "node:v8";
import {InputError} from "../errors.js";
import {FAULTS_MEMBER, type Files, jobPath, zipFiles} from "./archive.js";

/** Runs a data loader: it reads the job that the build left for it, and writes an archive to standard output. */
export async function runLoader<Job>(make: (job: Job) => Files | Promise<Files>): Promise<never> {
  const {values, positionals} = parseArgs({options: {assessment: {type: "string"}}, allowPositionals: true});
  const job: Job = deserialize(readFileSync(jobPath(positionals[0], values.assessment!)));
  // What an author's cell prints must not end up inside the archive.
  globalThis.console = new console.Console(process.stderr);
  let files: Files;
  try {
    files = await make(job);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    files = new Map([[FAULTS_MEMBER, JSON.stringify(error.faults)]]);
  }
  await new Promise((resolve, reject) =>
    process.stdout.write(zipFiles(files, 0), (error) => (error ? reject(error) : resolve(null)))
  );
  // A timer that a cell has set would keep the process alive.
  process.exit(0);
}
