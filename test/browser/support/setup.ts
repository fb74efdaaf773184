import type {TestProject} from "vitest/node";
import {ensureChromium} from "./chromium.js";

declare module "vitest" {
  interface ProvidedContext {
    chromium: string;
  }
}

/** Runs once before the browser tests. */
export default function setup(project: TestProject) {
  project.provide("chromium", ensureChromium());
}
