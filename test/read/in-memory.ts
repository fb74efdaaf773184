import {strToU8, zipSync} from "fflate";
import {describeFault} from "../../loaders/errors.js";
import {resolveAssessment} from "../../loaders/read/assessment.js";
import {describe} from "../../loaders/read/description.js";
import {tidy} from "../../loaders/read/faults.js";
import {parseTable} from "../../loaders/read/files/table-file.js";
import {parseDescription} from "../../loaders/read/files/yaml.js";
import {tableKey, tablesNamed} from "../../loaders/read/source.js";
import {accountsOf} from "../../loaders/read/tables/account.js";
import type {Files} from "./folders.js";

/** The reader without the disk, which makes thousands of runs quick. */
export async function resolve(files: Files) {
  const [faults, warnings] = [[], []];
  const parsed = parseDescription(files["assessment.yaml"] as string, faults, warnings);
  if (!parsed) return {faults, errors: faults.map(describeFault)};
  const source = {id: "mine", ...parsed, tables: {}};
  const uses = (describe(source, [])?.scenarios ?? []).flatMap(({settings}) =>
    tablesNamed(settings).map(({table}) => table)
  );
  for (const use of uses.filter(({file}) => Object.hasOwn(files, file))) {
    const alike = uses.filter((other) => tableKey(other) === tableKey(use));
    source.tables[tableKey(use)] ??= await parseTable(Buffer.from(files[use.file]), use, alike);
  }
  const resolution = resolveAssessment(source);
  faults.push(...resolution.faults);
  return {
    source,
    faults,
    assessment: resolution.assessment,
    input: resolution.assessment?.scenarios[0].input,
    errors: tidy(faults).map(describeFault),
    warnings: tidy([...warnings, ...resolution.warnings]).map(describeFault),
    accounts: accountsOf(resolution.tables)
  };
}

export const OPENING = `format: 1
model: production
years: {first: 1900, present: 2020, last: 2030}
stocks: {A: {r: {uniform: [0, 0.1]}, K: {uniform: [5000, 50000]}}}
`;

/** An assessment of one catch series, whose table is t.csv. */
export function withCatches(settings: string, table: Files[string], more: Files = {}): Files {
  return {
    "assessment.yaml": `${OPENING}catches:\n  hunt: {of: A, file: t.csv, ${settings}}\n`,
    "t.csv": table,
    ...more
  };
}

/** An assessment of one observation, whose table is t.csv. */
export function withSeries(settings: string, table?: Files[string], more: Files = {}): Files {
  const file = table === undefined ? "" : "file: t.csv, ";
  return {
    "assessment.yaml": `${OPENING}observations:\n  seen: {of: A, ${file}${settings}}\n`,
    "t.csv": table ?? "",
    ...more
  };
}

/** The rows of the one series, each as a list of its numbers. */
export function rowsOf(input) {
  const {rows} = input.catches[0] ?? input.observations[0];
  return rows.map((row) => Object.values(row).map((value) => Number(value.toPrecision(10))));
}

const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** A cell is a number, text, null, or `{attributes, xml}` as it is to be stored. Style 1 is a date, and 2 a percentage. */
export function workbook(
  ...sheets: {rows: unknown[][]; name?: string; hidden?: boolean; merges?: string[]}[]
): Uint8Array {
  const cellXml = (cell, reference) => {
    if (cell == null || cell === "") return "";
    if (typeof cell === "number") return `<c r="${reference}"><v>${cell}</v></c>`;
    if (typeof cell === "string") return `<c r="${reference}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
    return `<c r="${reference}" ${cell.attributes ?? ""}>${cell.xml}</c>`;
  };
  const sheetXml = ({rows, merges = []}) =>
    `<worksheet><sheetData>${rows
      .map(
        (row, i) =>
          `<row r="${i + 1}">${row.map((cell, j) => cellXml(cell, `${String.fromCharCode(65 + j)}${i + 1}`)).join("")}</row>`
      )
      .join(
        ""
      )}</sheetData><mergeCells>${merges.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells></worksheet>`;
  const each = (write) => sheets.map(write).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="r"><sheets>${each(({name, hidden}, i) => `<sheet name="${name ?? `S${i}`}" r:id="r${i}"${hidden ? ' state="hidden"' : ""}/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="a/worksheet" Target="worksheets/${i}.xml"/>`)}</Relationships>`,
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="9"/></cellXfs></styleSheet>',
    ...Object.fromEntries(sheets.map((sheet, i) => [`xl/worksheets/${i}.xml`, sheetXml(sheet)]))
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {level: 1});
}
