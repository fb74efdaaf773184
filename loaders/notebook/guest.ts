// A report's cells run in a thread of their own, the guest, which gets its modules and files from the host's.
import {registerHooks} from "node:module";
import type {MessagePort} from "node:worker_threads";
import {ORIGIN} from "./attachments.js";
import {ask, askAndWait} from "./questions.js";
import {NeedsBrowser} from "./window.js";

export interface Host {
  /** Where to ask. */
  port: MessagePort;
  /** The page's address. */
  page: string;
  /** The attachments that the cells and their modules name. */
  files: {path: string; mimeType?: string; size: number; lastModified: number}[];
}

/** Sends this thread's imports and requests to the host, as a browser would send them to the site. */
export function connectToHost({page, port}: Host): void {
  if ("location" in globalThis) return;
  hookImports(port);
  Reflect.set(globalThis, "location", new URL(page));
  globalThis.fetch = async (address) => {
    const {origin, pathname} = new URL(address instanceof Request ? address.url : address, page);
    if (origin !== ORIGIN) throw new NeedsBrowser();
    const {bytes, mimeType = "application/octet-stream"} = await ask(port, "read", decodeURI(pathname));
    return new Response(bytes as BodyInit, {headers: {"content-type": mimeType}});
  };
}

function hookImports(port: MessagePort): void {
  registerHooks({
    resolve(specifier, context, next) {
      const {parentURL = ""} = context;
      if (!parentURL.startsWith(ORIGIN) && !specifier.startsWith(ORIGIN) && !/^(npm|observablehq):/.test(specifier)) {
        return next(specifier, context);
      }
      return {url: askAndWait(port, "resolve", specifier, parentURL), shortCircuit: true};
    },
    load: (url, context, next) =>
      url.startsWith(ORIGIN)
        ? {format: "module", source: askAndWait(port, "module", url), shortCircuit: true}
        : next(url, context)
  });
}
