#!/usr/bin/env node
import {relaunched} from "./relaunch.js";

// The other commands fit little, or own a folder or a port that must be given up the moment that they are killed.
if (process.argv[2] !== "run" || !relaunched()) {
  const {ensureCompiled} = await import("./compile.js");
  await ensureCompiled().catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
  await import(new URL("../compiled/cli.entry.js", import.meta.url).href);
}
