// A report's cells run in a thread of their own, the guest, which gets its modules and files from the host's.
import module from "node:module";
import type {MessagePort} from "node:worker_threads";
import {compiledUrl} from "../package.js";
import {ORIGIN} from "./attachments.js";
import {initialize, load, resolve} from "./import-hooks.entry.js";
import {ask} from "./questions.js";
import {NeedsBrowser} from "./window.js";

/** Where to ask: one for the guest, and one for the hooks that resolve its imports. */
export interface Ports {
  port: MessagePort;
  importsPort: MessagePort;
}

export interface Host extends Ports {
  /** The page's address. */
  page: string;
  /** The attachments that the cells and their modules name. */
  files: {path: string; mimeType?: string; size: number; lastModified: number}[];
}

/** Sends this thread's imports and requests to the host, as a browser would send them to the site. */
export function connectToHost({page, port, importsPort}: Host): void {
  if ("location" in globalThis) return;
  hookImports(importsPort);
  Reflect.set(globalThis, "location", new URL(page));
  globalThis.fetch = async (address) => {
    const {origin, pathname} = new URL(address instanceof Request ? address.url : address, page);
    if (origin !== ORIGIN) throw new NeedsBrowser();
    const {bytes, mimeType = "application/octet-stream"} = await ask(port, "read", decodeURI(pathname));
    return new Response(bytes as BodyInit, {headers: {"content-type": mimeType}});
  };
}

/** Node 26 deprecates `register`. Its successor is absent from Node 20, and still changing in the versions between. */
function hookImports(port: MessagePort): void {
  if (parseInt(process.versions.node) < 25) {
    module.register(compiledUrl("import-hooks"), {data: port, transferList: [port]});
  } else {
    initialize(port);
    (module as typeof module & {registerHooks(hooks: object): void}).registerHooks({resolve, load});
  }
}
