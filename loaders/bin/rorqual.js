#!/usr/bin/env node
import {ensureCompiled} from "./compile.js";

await ensureCompiled();
await import(new URL("../compiled/cli.entry.js", import.meta.url).href);
