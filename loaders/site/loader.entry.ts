// Framework's interpreter for the TypeScript data loaders. They are compiled into this entry, which starts in a
// fraction of the time that tsx needs.
import {basename} from "node:path";

const LOADERS: Record<string, () => Promise<unknown>> = {
  "documents.zip.ts": () => import("../../src/[assessment]/documents.zip.js"),
  "results.zip.ts": () => import("../../src/[assessment]/results.zip.js"),
  "word.zip.ts": () => import("../../src/[assessment]/word.zip.js")
};

await LOADERS[basename(process.argv[2])]();
