// Framework's interpreter for TypeScript data loaders. Rorqual's own have been compiled, and start in a fraction of
// the time. Any other runs under tsx, as it would in any Framework project.
import {spawnSync} from "node:child_process";
import {existsSync} from "node:fs";
import {fileURLToPath} from "node:url";
import {compiledLoaderName} from "./sources.js";

process.argv.splice(1, 1);
const compiled = new URL(`../compiled/${compiledLoaderName(process.argv[1])}.js`, import.meta.url);
if (existsSync(compiled)) await import(compiled.href);
else {
  const tsx = fileURLToPath(import.meta.resolve("tsx/cli"));
  process.exitCode = spawnSync(process.execPath, [tsx, ...process.argv.slice(1)], {stdio: "inherit"}).status ?? 1;
}
