// Node's hooks for the imports of a report's cells. They answer at once, so they serve in its thread or in another.
import type {InitializeHook, LoadHook, ResolveHook} from "node:module";
import type {MessagePort} from "node:worker_threads";
import {ORIGIN} from "./attachments.js";
import {askAndWait} from "./questions.js";

let host: MessagePort;

export const initialize: InitializeHook<MessagePort> = (port) => {
  host = port;
};

export const resolve: ResolveHook = (specifier, context, next) => {
  const {parentURL = ""} = context;
  if (!parentURL.startsWith(ORIGIN) && !specifier.startsWith(ORIGIN) && !/^(npm|observablehq):/.test(specifier)) {
    return next(specifier, context);
  }
  return {url: askAndWait(host, "resolve", specifier, parentURL), shortCircuit: true};
};

export const load: LoadHook = (url, context, next) =>
  url.startsWith(ORIGIN)
    ? {format: "module", source: askAndWait(host, "module", url), shortCircuit: true}
    : next(url, context);
