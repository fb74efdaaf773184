// How reading scales with a report's length. It also runs alone: npx tsx test/bench/manuscript.ts
import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {fileURLToPath} from "node:url";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {withCatches} from "../read/in-memory.js";
import {emptyFolder, report, timeCommand} from "./measure.js";

/** Each section has a source of its own, a cross-reference, maths and a note. */
function check(sections: number) {
  const each = (write: (i: number) => string) => Array.from({length: sections}, (_, i) => write(i)).join("\n\n");
  const name = (i: number) => String(i).replace(/\d/g, (digit) => "abcdefghij"[Number(digit)]);
  const text = each(
    (i) => `## Part ${i} {#sec-${i}}\n\nAs in [@k${i}] and @sec-0, $N_{${i}}$.[^${i}]\n\n[^${i}]: A note.`
  );
  const files = {
    ...withCatches("columns: [catch]", "year,catch\n1950,100\n"),
    "report.md": `---\nbibliography: refs.bib\n---\n${text}`,
    "refs.bib": each((i) => `@article{k${i}, author = {Qu${name(i)}, A.}, title = {T}, journal = {J}, year = 2000}`)
  };
  const folder = emptyFolder();
  for (const [file, contents] of Object.entries(files)) writeFileSync(join(folder, file), contents);
  return timeCommand(["check", folder]);
}

export function manuscript(): void {
  const [start, short, long] = [3, 300, 3000].map(check);
  report("check, a report of 3,000 sections", long.cpu, "CPU s");
  report("  against 300", long.cpu / short.cpu, "×");
  report("  the same, less the time for 3", (long.cpu - start.cpu) / (short.cpu - start.cpu), "×");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await ensureCompiled();
  manuscript();
}
