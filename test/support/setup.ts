import {mkdtempSync, readdirSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import type {TestProject} from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    sharedFolder: string;
  }
}

/** Gives a run the folder through which its test files share their work. */
export default function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "rorqual-shared-"));
  const remove = (path: string) => rmSync(path, {recursive: true, force: true});
  project.provide("sharedFolder", folder);
  // In watch mode, what the last run made came from the last code.
  project.onTestsRerun(() => readdirSync(folder).forEach((name) => remove(join(folder, name))));
  return () => remove(folder);
}
