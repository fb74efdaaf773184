import {readFileSync} from "node:fs";
import {basename, extname, join} from "node:path";
import {isMap, isSeq, LineCounter, type ParsedNode, parseDocument} from "yaml";
import type {Folder} from "../folder.js";
import {packageRoot} from "../package.js";
import {type Entry, itemOfEntry, splitBibtex} from "./bibtex.js";
import type {FrontMatter} from "./front-matter.js";
import {type Item, packaged, processorOf} from "./libraries.js";
import type {Remark, Remarks} from "./remarks.js";

/** A reference where it was written. A BibTeX entry is converted only if it is cited. */
type Source = {file?: string; line?: number} & ({item: Item} | {entry: Entry});

export interface Bibliography {
  /** By key. */
  sources: Map<string, Source>;
  /** BibTeX's entries and abbreviations. */
  entries: Entry[];
  /** Whether every file could be read. */
  isWhole: boolean;
  /** The CSL style's XML. */
  style: string;
}

const OWN_STYLE = "cetacean";

/** The sources and the style that the front matter names, or nothing if it names no sources. */
export function readBibliography(frontMatter: FrontMatter, folder: Folder, remarks: Remarks): Bibliography | undefined {
  const {bibliography: names, references, lines} = frontMatter;
  if (names.length === 0 && references.length === 0) return undefined;
  const bibliography: Bibliography = {sources: new Map(), entries: [], isWhole: true, style: ""};
  const faultCount = remarks.faults.length;

  function add(key: string, source: Source): void {
    const {file, line} = source;
    const first = bibliography.sources.get(key);
    if (!first) return void bibliography.sources.set(key, source);
    const problem = `The key "${key}" is also at ${first.file ?? "report.md"}:${first.line}, which is the one used.`;
    remarks.warnings.push({file, line, problem, mend: "Rename or remove one."});
  }

  function addItem(item: unknown, place: {file?: string; line?: number}): void {
    const {id, "citation-key": key = id} = (item ?? {}) as Partial<Item>;
    if (id === undefined)
      remarks.faults.push({...place, problem: "This reference has no key.", mend: `Give it an "id".`});
    // Zotero writes an address as the id, and the key beside it.
    for (const each of id === undefined ? [] : new Set([String(id), String(key)]))
      add(each, {...place, item: {...(item as Item), id: String(key)}});
  }

  for (const item of references) addItem(item, {line: lines.references});
  for (const file of names) {
    const text = readText(folder, file);
    const fault = (remark: Remark): void => void remarks.faults.push({file, ...remark});
    if (text === undefined) {
      const problem = `There is no bibliography "${file}".`;
      remarks.faults.push({line: lines.bibliography, problem, mend: "Put it beside report.md, or mend its name."});
      continue;
    }

    if (/^\.(json|ya?ml)$/i.test(extname(file))) {
      for (const {item, line} of itemsIn(text, fault)) addItem(item, {file, line});
      continue;
    }
    const entries = splitBibtex(text, fault);
    if (entries.length === 0 && !/^\.bib/i.test(extname(file))) {
      fault({
        problem: "This is neither BibTeX nor CSL-JSON.",
        mend: "Export the references as one of those, named .bib or .json."
      });
    }
    bibliography.entries = bibliography.entries.concat(entries);
    for (const entry of entries) if (entry.type !== "string") add(entry.key, {file, line: entry.line, entry});
  }
  bibliography.isWhole = remarks.faults.length === faultCount;
  bibliography.style = readStyle(frontMatter, folder, remarks);
  return bibliography;
}

export function readText(folder: Folder, name: string): string | undefined {
  const bytes = folder.read(name);
  if (!bytes) return undefined;
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16" : "utf-8").decode(bytes);
  // Older reference managers write Windows' own encoding.
  return (
    text.includes("\uFFFD") && !bytes.includes("\uFFFD") ? new TextDecoder("windows-1252").decode(bytes) : text
  ).replace(/\r\n?/g, "\n");
}

/** JSON is read as YAML, which it also is, so that each item has a line. */
function itemsIn(text: string, fault: (remark: Remark) => void): {item: unknown; line: number}[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {lineCounter, prettyErrors: false, uniqueKeys: false});
  const {contents, errors} = document;
  const list = isMap(contents) ? (contents.get("references") ?? contents.get("items")) : contents;
  if (errors.length === 0 && isSeq<ParsedNode>(list)) {
    return list.items.map((node) => ({item: node.toJS(document), line: lineCounter.linePos(node.range[0]).line}));
  }
  const problem =
    errors.length > 0 ? `This cannot be read: ${errors[0].message}.` : "This is not a list of references.";
  fault({
    line: lineCounter.linePos(errors[0]?.pos[0] ?? 0).line,
    problem,
    mend: "Mend it, or export it again as CSL-JSON."
  });
  return [];
}

function readStyle(
  {csl = OWN_STYLE, lines}: FrontMatter,
  folder: Folder,

  {faults}: Remarks
): string {
  const own = (): string => readFileSync(join(packageRoot, "loaders", "manuscript", `${OWN_STYLE}.csl`), "utf8");
  const text = readText(folder, csl) ?? readText(folder, `${csl}.csl`);
  if (text === undefined) {
    const name = csl.replace(/\.csl$/, "");
    const style = name === OWN_STYLE ? own() : packaged().templates.get(name === "harvard" ? "harvard1" : name);
    const mend = `Put its .csl file beside report.md, or use one of: ${OWN_STYLE}, apa, harvard, vancouver.`;
    if (typeof style !== "string")
      faults.push({line: lines.csl, problem: `There is no citation style "${csl}".`, mend});
    return typeof style === "string" ? style : own();
  }

  const parent = /href="([^"]*)"/.exec(/<link\b[^>]*independent-parent[^>]*>/.exec(text)?.[0] ?? "")?.[1];
  try {
    if (!/<citation\b[^]*<\/style>/.test(text)) throw new Error("it is not a whole CSL style");
    processorOf(text, undefined, (id) => ({id}));
    return text;
  } catch (error) {
    faults.push(
      parent
        ? {
            file: csl,
            problem: `This only points to the style "${basename(parent)}".`,
            mend: `Use ${basename(parent)}.csl in its place.`
          }
        : {
            file: csl,
            problem: `This cannot be read: ${(error as Error).message ?? error}.`,
            mend: "Download the style again."
          }
    );
    return own();
  }
}

/** The reference with a key that the bibliography has, as CSL. */
export function itemOf({sources, entries}: Bibliography, key: string, {faults, warnings}: Remarks): Item {
  const source = sources.get(key)!;
  let item: Item = {id: key, type: "document"};
  try {
    item = "item" in source ? structuredClone(source.item) : itemOfEntry(source.entry, entries);
  } catch (error) {
    const reason = (error as Error).message.replace(
      /^(expected|invalid syntax)[^]*/,
      "a comma, brace or sign is out of place"
    );
    const problem = `The entry "${key}" cannot be read: ${reason.split("\n")[0]}.`;
    faults.push({
      file: source.file,
      line: source.line,
      problem,
      mend: "Write each field as name = {value}, with commas between."
    });
  }
  const command = /\\\\([a-z]+)/i.exec(JSON.stringify([item.title, item.author, item["container-title"]]))?.[1];
  if (command) {
    const problem = `The command \\${command} in "${key}" is not known, so it is printed as it stands.`;
    warnings.push({file: source.file, line: source.line, problem, mend: "Write the character itself."});
  }
  for (const role of ["author", "editor"]) {
    const names = (item[role] === undefined ? [] : [item[role]].flat()) as (string | {family?: string})[];
    const named = names.map((name) =>
      typeof name === "string" ? {literal: name} : name.family === "others" ? {literal: "et al."} : name
    );
    if (named.length > 0) item[role] = named;
  }
  // Pandoc's YAML writes a date as plain text.
  for (const name of ["issued", "accessed"])
    if (/string|number/.test(typeof item[name])) item[name] = {raw: String(item[name])};
  return {type: "document", ...item};
}
