import {resolve} from "node:path";
import type {Folder} from "../../folder.js";
import {NOTEBOOK_FILE} from "../../read/source.js";
import {LIMITS} from "../limits.js";
import type {Origin} from "../origins.js";
import type {Remark, Remarks} from "../remarks.js";
import type {Edition} from "./conditions.js";
import {readText} from "./files.js";
import {publicLines} from "./private.js";

const INCLUDE = /^([ \t>]*)\{\{<\s*include\s+(?:"([^"]+)"|'([^']+)'|(\S+?))\s*>\}\}\s*$/;

export interface PublishedText {
  markdown: string;
  /** One for each line. */
  origins: Origin[];
}

/** A report with its included files in place, and nothing private. As in Quarto, every path starts from `folder`. */
export function publishedText(markdown: string, folder: Folder, edition: Edition, remarks: Remarks): PublishedText {
  const lines: string[] = [];
  const origins: Origin[] = [];
  let [characters, includes] = [0, 0];
  const isTooLong = (): boolean => characters > LIMITS.characters || includes > LIMITS.includes;

  /** `chain` is the file, after those that include it. */
  function add(text: string, chain: string[], indent: string): void {
    const file = chain.at(-1)!;
    const {lines: kept, fault, metadata} = publicLines(text, edition);
    if (fault) remarks.faults.push({file, ...fault});
    for (const line of metadata) {
      const problem = "This block of YAML is left out.";
      remarks.warnings.push({file, line, problem, mend: `Move any keys to the top of ${NOTEBOOK_FILE}.`});
    }
    for (const {text, line} of kept) {
      if (isTooLong() && chain.length > 1) return;
      const [, lead, ...names] = INCLUDE.exec(text) ?? [];
      const name = names.find(Boolean);
      const problem = name && !isTooLong() && include(name, chain, indent + lead);
      if (problem) remarks.faults.push({file, line, ...problem});
      if (name) continue;
      lines.push(indent + text);
      origins.push({file, line});
    }
  }

  function include(name: string, chain: string[], indent: string): Remark | undefined {
    if (chain.some((other) => resolve(folder.path, other) === resolve(folder.path, name)))
      return {problem: `"${name}" would include itself.`, mend: "Remove this line."};
    const text = readText(folder, name, remarks);
    if (text === undefined)
      return {problem: `There is no file "${name}" to include.`, mend: `Give its path from ${NOTEBOOK_FILE}.`};
    characters += text.length;
    ++includes;
    const [mostFiles, longest] = [LIMITS.includes, LIMITS.characters].map((limit) => limit.toLocaleString("en"));
    if (isTooLong())
      return {problem: `A report may include ${mostFiles} files, of ${longest} characters in all.`, mend: "Split it."};
    add(text.replace(/\n$/, ""), [...chain, name], indent);
  }

  add(markdown, [NOTEBOOK_FILE], "");
  return {markdown: lines.join("\n"), origins};
}
