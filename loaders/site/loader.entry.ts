// Framework's interpreter for the TypeScript data loaders. They are compiled into this entry, which starts in a
// fraction of the time that tsx needs.
import {basename} from "node:path";
import {optimiseOnlyHotCode} from "../compiler.js";

const LOADERS: Record<string, () => Promise<unknown>> = {
  "documents.zip.ts": () => import("../../src/[batch]/documents.zip.js"),
  "results.zip.ts": () => import("../../src/[batch]/results.zip.js"),
  "word.zip.ts": () => import("../../src/[batch]/word.zip.js")
};

optimiseOnlyHotCode();
await LOADERS[basename(process.argv[2])]();
