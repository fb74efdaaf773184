// Citation.js drops or changes some of what it reads, in silence. This mends what it can, and tells of the rest.
import {type Entry, outline} from "./bibtex-file.js";
import {bibtexItems, type BibtexRecord, bibtexRecords, type Item} from "./libraries.js";

/** What an entry may refer to, by key in lower case. */
export interface BibtexNames {
  abbreviations: Map<string, Entry>;
  entries: Map<string, Entry>;
}

type Fields = Record<string, string>;
type Warn = (problem: string, mend: string) => void;

const MONTHS = "january february march april may june july august september october november december".split(" ");
const PUBLISHERS = ["howpublished", "school", "institution", "organization", "publisher"];
const PLACES = ["address", "location"];
const ADDRESSES = ["url", "doi"];

/** The fields that say which work is meant. The others are for a reference manager. */
const TELLING = [
  ...["author", "editor", "translator", "title", "subtitle", "titleaddon", "booktitle", "booksubtitle", "maintitle"],
  ...["journal", "journaltitle", "series", "volume", "number", "issue", "pages", "edition", "chapter", "year"],
  ...["note", "addendum", "xdata", ...PUBLISHERS, ...PLACES]
];

/** TeX that the library does not know, or reads in part. */
const TEX: [RegExp, string][] = [
  [/\$\^(\\circ|\{\\circ\})\$|\\(text)?degree\b(\{\})?/g, "°"],
  [/\\href\s*\{([^{}]*)\}\s*\{([^{}]*)\}/g, "$2 ($1)"],
  [/(?<!\\)\\[\s,;:]|\\\\/g, " "],
  [/(?<!\\)\\[-/@!]|\\(?:relax|protect|mbox|text|ensuremath)\b\s*/g, ""]
];

/** An entry as CSL. It may throw. */
export function itemOfEntry(entry: Entry, names: BibtexNames, warn: Warn): Item {
  const records = withParents(entry, names, warn).map((each, i, all): BibtexRecord => {
    const fields = fieldsOf(each, names, warn);
    const properties = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, mended(name, value)]));
    return {type: each.type, label: `e${i}`, properties: {...properties, crossref: all[i + 1] ? `e${i + 1}` : ""}};
  });
  // Files mix the two dialects, and each reader drops the fields of the other.
  const [[old], [recent]] = [bibtexItems(records, "bibtex"), bibtexItems(records, "biblatex")];
  const item: Item = {...old, ...recent, id: entry.key, "citation-key": entry.key};
  // For an entry with no "type", one of them gives BibTeX's own word, such as "techreport".
  const isOwnWord = /^(techreport|phdthesis|mathesis|mastersthesis)$/.test(String(recent.genre));
  if (isOwnWord && old.genre) item.genre = old.genre;
  else if (isOwnWord) delete item.genre;
  const fields = records[0].properties;
  restore(item, fields);

  const kept = folded(JSON.stringify(Object.values({...item, id: "", "citation-key": "", type: ""})));
  for (const name of TELLING.filter((name) => name in fields)) {
    const words = fields[name].replace(/\\[a-z]+|\band\b|\w+=/gi, " ").match(/[\p{L}\p{N}]+/gu) ?? [];
    if (words.every((word) => kept.includes(folded(word)))) continue;
    warn(`The field "${name}" of "${entry.key}" is left out, whole or in part.`, "Move its words to another field.");
  }
  return item;
}

const folded = (text: string): string => text.normalize("NFKD").toLowerCase();

/** An entry, and then those that it takes fields from. */
function withParents(entry: Entry, {entries}: BibtexNames, warn: Warn): Entry[] {
  const family = new Set([entry]);
  for (const {key, fields, flaw} of family) {
    if (flaw) throw new SyntaxError(`"${key}", which it refers to, ${flaw}`);
    const name = /\bcrossref\s*=\s*[{"]\s*([^}"\s]+)/i.exec(fields)?.[1];
    const parent = name && entries.get(name.toLowerCase());
    if (parent) family.add(parent);
    else if (name) warn(`The crossref "${name}" of "${key}" is not in the bibliography.`, "Add it, or mend the key.");
  }
  return [...family];
}

/** As they are written, with abbreviations spelled out. */
function fieldsOf(entry: Entry, {abbreviations}: BibtexNames, warn: Warn): Fields {
  const definitions = new Map<string, string>();
  function define(user: Entry): void {
    for (const [, word] of outline(user).matchAll(/[=#]\s*([a-z][^\s,#]*)/gi)) {
      const name = word.toLowerCase();
      const known = abbreviations.get(name);
      const month = name.length > 2 ? MONTHS.findIndex((each) => each.startsWith(name)) + 1 : 0;
      if (definitions.has(name)) continue;
      if (known ? known.flaw : !month) throw new SyntaxError(`"${word}" is not in braces, and no @string defines it`);
      definitions.set(name, "");
      if (known) define(known);
      // It must follow those that it uses.
      definitions.delete(name);
      definitions.set(name, `@string{${name} ${known?.fields ?? `= "${month}"`}}`);
    }
  }
  define(entry);
  const written =
    outline(entry)
      .toLowerCase()
      .match(/[\w+:-]+(?=\s*=)/g) ?? ([] as string[]);
  const twice = written.find((name, i) => [...TELLING, ...ADDRESSES].includes(name) && written.indexOf(name) < i);
  if (twice) warn(`"${entry.key}" has the field "${twice}" twice, and the last is used.`, "Remove one.");
  const [{properties}] = bibtexRecords(`${[...definitions.values()].join("\n")}\n@misc{entry, ${entry.fields}\n}`);
  // An abstract is never printed, so its TeX must not stop the build.
  const used = Object.entries(properties).filter(([name]) => !/^(abstract|annot\w+|comment|file|keywords)$/.test(name));
  return Object.fromEntries(used.map(([name, value]) => [name, String(value).trim()]));
}

function mended(name: string, value: string): string {
  if (ADDRESSES.includes(name) || (name === "howpublished" && /^(\\url\{)?https?:\S+$/.test(value)))
    return value.replace(/^\\url|\\(?=[_%&#~$])|[{}]/g, "");
  const text = TEX.reduce((text, [pattern, by]) => text.replace(pattern, by), value);
  // The library takes these for lists, parted by "and".
  return text && [...PUBLISHERS, ...PLACES].includes(name) ? `{${text}}` : text;
}

/** Puts back what the library has no place for, in an entry of this type. */
function restore(item: Item, fields: Fields): void {
  const read = (value: string): unknown =>
    bibtexItems([{type: "misc", label: "e", properties: {note: value}}], "bibtex")[0].note;
  const isAddress = (value = ""): boolean => /^https?:\S+$/.test(value);
  const url = fields.url || (isAddress(fields.howpublished) && fields.howpublished);
  if (url) item.URL = url;
  const publishers = PUBLISHERS.filter((name) => fields[name] && !isAddress(fields[name]));
  if (publishers.length > 1 || (publishers.length > 0 && !item.publisher))
    item.publisher = [...new Set(publishers.map((name) => read(fields[name])))].join(", ");
  if (fields.number && !item.issue && !item["collection-number"]) item.number ??= read(fields.number);
  if (fields.issue) item.issue ??= read(fields.issue);
}
