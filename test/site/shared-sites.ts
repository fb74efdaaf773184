// Sites that several test files read. Each is built once in a run, through the real command.
import {join} from "node:path";
import {expect} from "vitest";
import {root, rorqual} from "../support/command.js";
import {madeOnce, sharedCache} from "../support/shared.js";
import {FULL_NOTEBOOK, smallProject} from "./support.js";

async function builtOnce(name: string, argumentsOf: () => string[]) {
  const {folder} = await madeOnce(name, async (folder) => {
    const {status, stderr} = await rorqual(["build", ...argumentsOf(), "--out", join(folder, "site")]);
    expect(status, stderr).toBe(0);
  });
  return join(folder, "site");
}

/** The site of `data/`, whose fits are left in the shared cache. RORQUAL_TEST_SITE names one that is already built. */
export async function shippedSite() {
  return process.env.RORQUAL_TEST_SITE ?? builtOnce("shipped", () => [join(root, "data"), "--cache", sharedCache]);
}

/** A cold build of the small assessment, with a report that uses every kind of cell and a page on what changed. */
export function notebookSite() {
  return builtOnce("notebook", notebookArguments);
}

/** Writes that site's data to new folders, and returns them as the command's arguments. */
export function notebookArguments() {
  const [project, previous] = [smallProject({notebook: FULL_NOTEBOOK}), smallProject({notebook: FULL_NOTEBOOK})];
  previous.edit("catches.csv", "1953,700", "1953,70");
  return [join(project.cwd, "data"), "--previous", join(previous.cwd, "data")];
}
