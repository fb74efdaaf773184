#!/usr/bin/env node
import module from "node:module";
import {fileURLToPath} from "node:url";
import "./check-node.js";
import {ensureCompiled} from "./compile.js";

await ensureCompiled().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
// V8 would otherwise parse Framework and its libraries at every start. Threads and data loaders inherit the variable.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(new URL("../compiled/v8", import.meta.url));
module.enableCompileCache();
await import(new URL("../compiled/cli.entry.js", import.meta.url).href);
