// Run by npm after it installs a checkout and before it packs one, so that an installed copy never has to compile.
import {spawnSync} from "node:child_process";
import {copyFileSync, existsSync, readFileSync} from "node:fs";
import {fileURLToPath} from "node:url";
import "./check-node.js";
import {ensureCompiled} from "./compile.js";

/** @returns {string | undefined} */
function findCompiler() {
  try {
    return fileURLToPath(new URL("bin/tsc", import.meta.resolve("@typescript/native/package.json")));
  } catch {
    // `npm ci --omit=dev` leaves it out, and the command does not need the declarations.
    return undefined;
  }
}

await ensureCompiled();
const compiler = findCompiler();
const [stamp, ofTypes] = ["stamp", "types/stamp"].map((name) => new URL(`../compiled/${name}`, import.meta.url));
// An install from git runs this twice, and the declarations take most of the time.
if (compiler && !(existsSync(ofTypes) && readFileSync(ofTypes).equals(readFileSync(stamp)))) {
  const {status} = spawnSync(process.execPath, [compiler, "--project", "tsconfig.types.json"], {stdio: "inherit"});
  process.exitCode = status ?? 1;
  if (status === 0) copyFileSync(stamp, ofTypes);
}
