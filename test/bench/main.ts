// Measures, and never fails on a time. Name sections to run only those: npm run bench -- throughput rings
import {availableParallelism, cpus} from "node:os";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {ageSex} from "./age-sex.js";
import {workers} from "./workers.js";
import {effectRanks, quadrature, ranks} from "./calibration.js";
import {effects} from "./effects.js";
import {catchAtAge, rings, scaling, throughput} from "./fits.js";
import {kernel} from "./kernel.js";
import {manuscript} from "./manuscript.js";
import {processError} from "./process-error.js";
import {release} from "./release.js";
import {rows} from "./rows.js";
import {site} from "./site.js";

const SECTIONS: Record<string, () => unknown> = {
  release,
  throughput,
  kernel,
  workers,
  scaling,
  rings,
  quadrature,
  ranks,
  "effect-ranks": effectRanks,
  effects,
  rows,
  manuscript,
  "age-sex": ageSex,
  "process-error": processError,
  "catch-at-age": catchAtAge,
  site
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
if (!chosen.every((name) => Object.hasOwn(SECTIONS, name))) {
  console.error(`Choose from ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}

await ensureCompiled();
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  await SECTIONS[name]();
}
