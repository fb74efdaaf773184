import {existsSync, mkdirSync, readFileSync, renameSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {inject} from "vitest";

const POLL_MS = 200;

/** A cache for the whole run, for `--cache` or `fitAssessments`, where a test does not care what is fitted afresh. */
export const sharedCache = join(inject("sharedFolder"), "cache");

/**
 * A folder that is filled once in a run: by the first test file to ask for its name, while any other waits. It returns
 * the folder, which no test may change, and what `make` returned.
 */
export async function madeOnce<T>(name: string, make: (folder: string) => Promise<T>) {
  const folder = join(inject("sharedFolder"), name);
  const outcome = `${folder}.json`;
  if (claim(folder)) {
    const settled = await make(folder).then(
      (value) => ({value}),
      (error) => ({failure: String(error?.stack ?? error)})
    );
    writeFileSync(`${outcome}.part`, JSON.stringify(settled));
    renameSync(`${outcome}.part`, outcome);
  }
  while (!existsSync(outcome)) await sleep(POLL_MS);
  const {value, failure} = JSON.parse(readFileSync(outcome, "utf8"));
  if (failure) throw new Error(`The shared "${name}" could not be made. ${failure}`);
  return {folder, value: value as T};
}

/** Only one process can make a folder. */
function claim(folder: string) {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return false;
  }
}
