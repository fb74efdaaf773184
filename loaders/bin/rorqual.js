#!/usr/bin/env node
import "./check-node.js";
import {ensureCompiled} from "./compile.js";

await ensureCompiled().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
await import(new URL("../compiled/cli.entry.js", import.meta.url).href);
