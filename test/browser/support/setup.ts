import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import type {TestProject} from "vitest/node";
import {ensureChromium} from "./chromium.js";

declare module "vitest" {
  interface ProvidedContext {
    chromium: string;
    sharedFolder: string;
  }
}

/** Runs once before the browser tests. */
export default function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "rorqual-browser-"));
  project.provide("chromium", ensureChromium());
  project.provide("sharedFolder", folder);
  return () => rmSync(folder, {recursive: true, force: true});
}
