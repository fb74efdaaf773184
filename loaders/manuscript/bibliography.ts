import {readFileSync} from "node:fs";
import {basename, extname, join} from "node:path";
import {isMap, isSeq, LineCounter, type ParsedNode, parseDocument} from "yaml";
import type {Folder} from "../folder.js";
import {packageRoot} from "../package.js";
import {type BibtexNames, itemOfEntry} from "./bibtex.js";
import {type Entry, splitBibtex} from "./bibtex-file.js";
import type {FrontMatter} from "./front-matter.js";
import {type Item, packaged, processorOf} from "./libraries.js";
import type {Remark, Remarks} from "./remarks.js";
import {readText} from "./text/files.js";

/** A reference where it was written. A BibTeX entry is converted only if it is cited. */
type Source = {file?: string; line?: number} & ({item: Item} | {entry: Entry});

export interface Bibliography {
  /** By key. */
  sources: Map<string, Source>;
  bibtex: BibtexNames;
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
  const bibtex: BibtexNames = {abbreviations: new Map(), entries: new Map()};
  const bibliography: Bibliography = {sources: new Map(), bibtex, isWhole: true, style: ""};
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
    const text = readText(folder, file, remarks);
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
    const entries = splitBibtex(text);
    if (entries.length === 0 && !/^\.bib/i.test(extname(file))) {
      fault({
        problem: "This is neither BibTeX nor CSL-JSON.",
        mend: "Export the references as one of those, named .bib or .json."
      });
    }
    for (const entry of entries) {
      const {type, key, line, flaw} = entry;
      if (flaw) remarks.warnings.push({file, line, ...flawOf(entry)});
      if (type === "string") bibtex.abbreviations.set(key.toLowerCase(), entry);
      else add(key, {file, line, entry});
      if (type !== "string" && !bibtex.entries.has(key.toLowerCase())) bibtex.entries.set(key.toLowerCase(), entry);
    }
  }
  bibliography.isWhole = remarks.faults.length === faultCount;
  bibliography.style = readStyle(frontMatter, folder, remarks);
  return bibliography;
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

function readStyle({csl = OWN_STYLE, lines}: FrontMatter, folder: Folder, remarks: Remarks): string {
  const {faults} = remarks;
  const own = (): string => readFileSync(join(packageRoot, "loaders", "manuscript", `${OWN_STYLE}.csl`), "utf8");
  const text = readText(folder, csl, remarks) ?? readText(folder, `${csl}.csl`, remarks);
  if (text === undefined) {
    const name = csl.replace(/\.csl$/, "");
    const style = name === OWN_STYLE ? own() : packaged().styles.get(name === "harvard" ? "harvard1" : name);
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

function flawOf({key, flaw}: Entry): Remark {
  return {problem: `The entry "${key}" ${flaw}.`, mend: "Check its braces."};
}

/** BibTeX takes the last word of such a name for a surname. */
const BODY =
  /\b(Commission|Committee|Council|Department|Ministry|Institute|Agency|Organi[sz]ation|Administration|Fisheries|Secretariat|University|Society|Group|Team)\b/;

/** The reference with a key that the bibliography has, as CSL. */
export function itemOf({sources, bibtex}: Bibliography, key: string, {faults, warnings}: Remarks): Item {
  const source = sources.get(key)!;
  const {file, line} = source;
  const warn = (problem: string, mend: string): void => void warnings.push({file, line, problem, mend});
  let item: Item = {id: key, type: "document"};
  try {
    if ("item" in source) item = structuredClone(source.item);
    else if (source.entry.flaw) faults.push({file, line, ...flawOf(source.entry)});
    else item = itemOfEntry(source.entry, bibtex, warn);
  } catch (error) {
    const reason = (error as Error).message.replace(
      /^(expected|invalid syntax)[^]*/,
      "a comma, brace or sign is out of place"
    );
    const problem = `The entry "${key}" cannot be read: ${reason.split("\n")[0]}.`;
    faults.push({file, line, problem, mend: "Write each field as name = {value}, with commas between."});
  }
  const command = /\\\\([a-z]+|[^"])/i.exec(JSON.stringify({...item, abstract: "", annote: ""}))?.[1];
  if (command)
    warn(
      `The command \\${command} in "${key}" is not known, so it is printed as it stands.`,
      "Write the character itself."
    );
  for (const {given, family} of "entry" in source ? ((item.author ?? []) as Record<string, string>[]) : []) {
    if (given && BODY.test(`${given} ${family}`))
      warn(
        `An author of "${key}" is read as a person called "${family}".`,
        "Put a second pair of braces around the name."
      );
  }
  // The style writes the start of the address.
  if (typeof item.DOI === "string") item.DOI = item.DOI.replace(/^(https?:\/\/(dx\.)?doi\.org\/|doi:\s*)/i, "");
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
