import {closest, distance} from "fastest-levenshtein";
import {isMap, isScalar, LineCounter, parseDocument} from "yaml";
import {type Author, listOf, readAuthors} from "./authors.js";
import type {Remarks} from "./remarks.js";
import type {Edition, Format} from "./text/conditions.js";
import {publicLines} from "./text/private.js";

/** The text of each is Markdown. */
export interface FrontMatter {
  title?: string;
  subtitle?: string;
  number?: string;
  authors: Author[];
  date?: string;
  abstract?: string;
  keywords: string[];
  bibliography: string[];
  /** CSL items that are written in the front matter itself. */
  references: unknown[];
  csl?: string;
  lang?: string;
  nocite?: string;
  referencesTitle?: string;
  numberSections: boolean;
  showCode: boolean;
  isDraft: boolean;
  /** The line at which the value of each key starts. */
  lines: Record<string, number>;
}

/** Other tools' names for Rorqual's keys. */
const SYNONYMS: Record<string, string> = {
  authors: "author",
  affiliation: "affiliations",
  institute: "affiliations",
  keyword: "keywords",
  document: "number",
  "document-number": "number",
  "doc-number": "number",
  "report-number": "number",
  numbersections: "number-sections"
};

const TEXTS = ["title", "subtitle", "number", "date", "abstract", "csl", "lang", "reference-section-title"];
const KEYS = [
  ...TEXTS,
  "author",
  "affiliations",
  "keywords",
  "bibliography",
  "references",
  "nocite",
  "number-sections",
  "draft"
];

const BLOCK = /^((?:\n|<!--(?:(?!-->)[^])*-->[ \t]*\n)*)---[ \t]*\n(?:([^]*?)\n)??(?:---|\.\.\.)[ \t]*(?=\n|$)/;

/** Splits a report. Its Markdown has blank lines in place of the front matter, so that each line keeps its number. */
export function readFrontMatter(
  text: string,
  {faults, warnings}: Remarks,
  format: Format = "html"
): {frontMatter: FrontMatter; markdown: string; edition: Edition; head: string} {
  const [block = "", above = "", yaml = ""] = BLOCK.exec(text) ?? [];
  const lineCounter = new LineCounter();
  // Every value is text, so that a number such as 07 or a date stays as it was written.
  const document = parseDocument(yaml, {schema: "failsafe", lineCounter, prettyErrors: false});
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line + above.split("\n").length;
  // A report may start with a rule, and have another further down.
  const isFrontMatter = document.contents === null || isMap(document.contents);
  const [error] = isFrontMatter ? document.errors : [];
  if (error) {
    const problem = `The front matter cannot be read: ${error.message}.`;
    faults.push({
      line: lineAt(error.pos[0]),
      problem,
      mend: "Put quotes around a value that holds a colon or starts with a symbol."
    });
  }

  const edition: Edition = {format, meta: {}};
  const values: Record<string, unknown> = {};
  const lines: Record<string, number> = {};
  for (const {key, value} of !error && isMap(document.contents) ? document.contents.items : []) {
    const written = String(key).toLowerCase().replaceAll("_", "-");
    const name = Object.hasOwn(SYNONYMS, written) ? SYNONYMS[written] : written;
    const line = lineAt((value ?? key).range[0]) + Number(isScalar(value) && /^BLOCK/.test(value.type ?? ""));
    values[name] = edition.meta[String(key)] = value?.toJS(document) ?? "";
    lines[name] = line;
    if (!KEYS.includes(name) && name.length > 4 && distance(name, closest(name, KEYS)) <= name.length / 4) {
      warnings.push({line, problem: `The key "${key}" is ignored.`, mend: `Did you mean "${closest(name, KEYS)}"?`});
    }
  }

  function withoutPrivate(value: unknown, line: number): unknown {
    if (Array.isArray(value)) return value.map((each) => withoutPrivate(each, line));
    if (!value) return value;
    if (typeof value !== "string")
      return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withoutPrivate(each, line)]));
    const {lines, fault} = publicLines(value, edition);
    if (fault) faults.push({...fault, line: line + fault.line! - 1});
    return lines.map(({text}) => text).join("\n");
  }
  for (const name of KEYS) if (values[name]) values[name] = withoutPrivate(values[name], lines[name]);
  const draft = String(values.draft ?? "false");
  if (!/^(true|yes|false|no)$/i.test(draft))
    faults.push({line: lines.draft, problem: `"draft" is "${draft}".`, mend: "Write true or false."});

  function textOf(name: string, value = values[name]): string | undefined {
    if (value === undefined || typeof value === "string") return value?.trim() || undefined;
    faults.push({line: lines[name], problem: `"${name}" must be text.`, mend: "Put it in quotes."});
  }
  const textsOf = (name: string): string[] => listOf(values[name]).flatMap((value) => textOf(name, value) ?? []);

  let date = textOf("date");
  if (date && /^(today|now|last-modified|\\today|`r .*)$/.test(date)) {
    const problem = `The date "${date}" is left out, since the same input must always give the same report.`;
    warnings.push({line: lines.date, problem, mend: "Write the date."});
    date = undefined;
  }
  const keywords = textsOf("keywords");
  const frontMatter: FrontMatter = {
    title: textOf("title"),
    subtitle: textOf("subtitle"),
    number: textOf("number"),
    authors: readAuthors(values.author, values.affiliations, (problem, mend) =>
      faults.push({line: lines.author, problem, mend})
    ),
    date,
    abstract: textOf("abstract"),
    keywords: Array.isArray(values.keywords)
      ? keywords
      : keywords.flatMap((all) => all.split(all.includes(";") ? /\s*;\s*/ : /,\s+/)),
    bibliography: textsOf("bibliography"),
    references: listOf(values.references),
    csl: textOf("csl"),
    lang: textOf("lang"),
    nocite: textsOf("nocite").join(" "),
    referencesTitle: textOf("reference-section-title"),
    numberSections: /^(true|yes)$/i.test(String(values["number-sections"])),
    showCode: !/^(false|no)$/i.test(String(values["code-fold"])),
    isDraft: !/^(false|no)$/i.test(draft),
    lines
  };
  const head = isFrontMatter ? block : "";
  return {frontMatter, markdown: head.replace(/[^\n]/g, "") + text.slice(head.length), edition, head};
}

/**
 * Whether a heading with one `#` on the first line is the title. Pandoc's authors give that in the front matter, and
 * start each section with one. `count` is the number of such headings.
 */
export function isTitleHeading({title, authors, abstract, bibliography}: FrontMatter, count: number): boolean {
  const isPaper = authors.length > 0 || Boolean(abstract) || bibliography.length > 0;
  return title ? count === 1 && !isPaper : count === 1 || !isPaper;
}
