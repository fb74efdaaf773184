import {createHash} from "node:crypto";
import {readdir, readFile, stat} from "node:fs/promises";
import {basename, dirname, join, posix, resolve} from "node:path";
import type {Assessment} from "../../../src/engine/assessment.js";
import type {Fault} from "../../errors.js";
import {describe} from "../description.js";
import {LIMITS} from "../limits.js";
import type {AssessmentSource, Grid, TableName, Unreadable} from "../source.js";
import {DESCRIPTION_FILE, NOTEBOOK_FILE, PUBLISHED_FILE, tableKey, tablesNamed} from "../source.js";
import {grouped, nearest, quote} from "../wording.js";
import {parseDelimited} from "./delimited.js";
import {decodeText} from "./text.js";
import {parseDescription} from "./yaml.js";

/** What was found in an assessment's folder. Faults name files within it. */
export interface FolderContents extends Pick<Assessment, "notebook" | "files"> {
  source?: AssessmentSource;
  faults: Fault[];
}

export async function exists(path: string): Promise<boolean> {
  return stat(path).then(Boolean, () => false);
}

export async function readFolder(folder: string): Promise<FolderContents> {
  const faults: Fault[] = [];
  const contents = new Map<string, Uint8Array>();
  const load = async (name: string, limit: number) => {
    const bytes = contents.get(name) ?? (await readBytes(folder, name, limit));
    if (bytes instanceof Uint8Array) contents.set(name, bytes);
    return bytes;
  };
  const loadText = async (file: string) => {
    const bytes = await load(file, LIMITS.descriptionBytes);
    const text = bytes instanceof Uint8Array ? await decodeText(bytes) : bytes;
    return typeof text === "string" ? text : void faults.push({file, ...text});
  };

  const text = await loadText(DESCRIPTION_FILE);
  const parsed = text === undefined ? undefined : parseDescription(text, faults);
  if (!parsed) return {faults, files: []};
  const source: AssessmentSource = {id: basename(resolve(folder)), ...parsed, tables: {}};
  // A scenario may change only the sheet, so the tables are known once the scenarios are merged.
  const merged = describe(source, [])?.scenarios ?? [];
  const names: TableName[] = merged.flatMap(({settings}) => tablesNamed(settings).map(({table}) => table));
  if (await exists(join(folder, PUBLISHED_FILE))) names.push({file: PUBLISHED_FILE});
  for (const name of names) {
    if (source.tables[tableKey(name)]) continue;
    const bytes = await load(posix.normalize(name.file.replaceAll("\\", "/")), LIMITS.tableBytes);
    source.tables[tableKey(name)] = bytes instanceof Uint8Array ? await parseTable(bytes, name) : bytes;
  }
  const notebook = (await exists(join(folder, NOTEBOOK_FILE))) ? await loadText(NOTEBOOK_FILE) : undefined;
  const files = [...contents.keys()]
    .sort()
    .map((name) => ({name, sha256: createHash("sha256").update(contents.get(name)!).digest("hex")}));
  return {source, faults, files, ...(notebook !== undefined && {notebook})};
}

async function readBytes(folder: string, name: string, limit: number): Promise<Uint8Array | Unreadable> {
  // The site publishes what is read, and a copy of the folder must give the same results.
  if (/^(\/|[a-z]:|\.\.(\/|$))/i.test(name)) {
    return {problem: `${quote(name)} is outside the assessment's folder.`, mend: "Copy it into the folder."};
  }
  const path = join(folder, name);
  try {
    const found = await stat(path);
    if (!found.isFile()) return {problem: `${quote(name)} is not a file.`, mend: "Name a file."};
    if (found.size <= limit) return await readFile(path);
    const problem = `${quote(name)} has ${grouped(found.size)} bytes, over the limit of ${grouped(limit)}.`;
    return {problem, mend: "Keep only what the assessment uses."};
  } catch (error) {
    const {code} = error as NodeJS.ErrnoException;
    if (code !== "ENOENT") {
      return {problem: `${quote(name)} cannot be read (${code}).`, mend: "Check its name, and that you may read it."};
    }
    const near = nearest(basename(path), await readdir(dirname(path)).catch(() => []));
    const mend = near ? `Did you mean ${quote(near)}?` : "Put it in the assessment's folder, or correct the name.";
    return {problem: `There is no file ${quote(name)}.`, mend};
  }
}

export async function parseTable(bytes: Uint8Array, {file, sheet}: TableName): Promise<Grid | Unreadable> {
  const opening = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  if (opening === "504b0304") return (await import("./workbook.js")).parseWorkbook(bytes, file, sheet);
  if (opening === "d0cf11e0") {
    return {
      problem: `${quote(file)} is an old xls workbook, or has a password.`,
      mend: "Save it as plain xlsx or CSV."
    };
  }
  if (sheet !== undefined) {
    return {problem: `${quote(file)} is not a workbook, so it has no sheet ${quote(sheet)}.`, mend: "Remove sheet."};
  }
  const text = await decodeText(bytes);
  return typeof text === "string" ? parseDelimited(text) : text;
}
