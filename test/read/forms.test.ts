import {join} from "node:path";
import {unzipSync, zipSync} from "fflate";
import iconv from "iconv-lite";
import {expect, test} from "vitest";
import writeWorkbook from "write-excel-file/node";
import {rorqual, scratchFolder} from "../support/command.js";
import {catchAtAge, edited, extended, production, read, writeFiles} from "./folders.js";

const clean = production["catches.csv"];
const titled = `Captures à la côte – “révisées”\n${clean}`;
const rows = clean
  .trim()
  .split("\n")
  .map((line) => line.split(","));
const cells = rows.map((row, i) => row.map((cell) => (i ? Number(cell) : cell)));
const lines = (change: (row: string[], i: number) => string) => `${rows.map(change).join("\n")}\n`;
const workbook = (sheets: Record<string, unknown[][]>) =>
  writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({sheet, data}))).toBuffer();

const catches = {
  "tabs.tsv": clean.replaceAll(",", "\t"),
  "semicolons.csv": clean.replaceAll(",", ";"),
  "decimal-commas.csv": clean.replaceAll(",", ";").replace("20.5", "20,5"),
  "thousands-points.csv": clean.replaceAll(",", ";").replace("20.5", "20,5").replace("1250", "1.250"),
  "thousands-commas.csv": clean.replace("1250", '"1,250"').replace("2300", '"2,300"'),
  "thousands-spaces.csv": clean.replace("1250", "1 250").replace("2300", "2\u202f300"),
  "thousands-apostrophes.csv": clean.replace("1250", "1'250"),
  "excel-separator.csv": `sep=;\n${clean.replaceAll(",", ";")}`,
  "bom.csv": `\ufeff${clean}`,
  "utf-16le.txt": iconv.encode(titled.replaceAll(",", "\t"), "utf-16le", {addBOM: true}),
  "utf-16be.csv": iconv.encode(titled, "utf-16be", {addBOM: true}),
  "utf-16-unmarked.csv": iconv.encode(clean, "utf-16le"),
  "windows-1252.csv": iconv.encode(titled, "windows-1252"),
  "crlf.csv": clean.replaceAll("\n", "\r\n"),
  "cr.csv": clean.replaceAll("\n", "\r"),
  "title.csv": `Catches, by year; north and south\nTable 1,,,\n,,,\n${clean}`,
  "margins.csv": `,,,,,\n${lines((row) => `,${row[0]},,${row.slice(1)},,\n`)}`,
  "comments.csv": `# it's the "old series\n${clean.replace("1962", "# 1961,9,9,9\n1962")}`,
  "write-csv.csv": lines((row, i) => (i ? `"${i}",${row}` : `"",${row.map((name) => `"${name}"`)}`)),
  "write-table.txt": lines((row, i) => (i ? `"${i}" ${row.join(" ")}` : row.map((name) => `"${name}"`).join(" "))),
  "total.csv": `${clean}Total,"3,700",60.5,28\n`,
  "headers.csv": clean.replace("year,north,south", " YEAR , North,south\u00a0"),
  "reversed.csv": `${[rows[0], ...rows.slice(1).reverse()].join("\n")}`,
  "scientific.csv": clean.replace("100", "1e+02").replace("2300", "2.30E3"),
  "unused-column.csv": clean.replace("0,7", "0,not known"),
  "with-notes.xlsx": await workbook({notes: [["From the logbooks"]], catches: cells}),
  "plain.xlsx": await workbook({catches: cells}),
  "titled.xlsx": await workbook({catches: [["Catches"], [], ...cells.map((row) => [null, ...row])], empty: []})
};

const photos = {
  "crosses.csv": "year,captures,1990,1991,1992\n1990,100,X,3,NA\n1991,120,X,X,5\n1992,140,x,X,X\n",
  "dashes.csv": "year,captures,1991,1992\n1992,140,-,–\n1990,100,3,NA\n1991,120,-,5\n",
  "from-r.csv": '"","year","captures","X1991","X1992"\n"1",1990,100,3,NA\n"2",1991,120,NA,5\n"3",1992,140,NA,NA\n',
  "ragged.csv": "year,captures,1991,1992\n1990,100,3,NA\n1991,120,,5\n1992,140\n"
};

test("files as people save them give the results of the clean file, through the real command", async () => {
  const scenarios = [
    "clean: {}",
    "second-sheet: {catches: {hunt: {file: book.xlsx, sheet: Catches}}}",
    "sheet-by-number: {extends: second-sheet, catches: {hunt: {sheet: 2}}}",
    ...Object.keys(catches).map((file) => `${file}: {catches: {hunt: {file: ${file}}}}`),
    ...Object.keys(photos).map((file) => `${file}: {observations: {photos: {file: ${file}}}}`)
  ];
  const cwd = scratchFolder();
  writeFiles(join(cwd, "mine"), {
    ...extended(production, `scenarios:\n  ${scenarios.join("\n  ")}`),
    ...catches,
    ...photos,
    "book.xlsx": await workbook({notes: [["year"], [1]], catches: cells})
  });
  const {status, stdout, stderr} = await rorqual(["run", "mine", "--draws", "200", "--format", "csv"], {cwd});
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/warning: mine\/\S+:\d+:/);
  const results = new Map<string, string[]>();
  for (const [scenario, ...rest] of stdout
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(","))) {
    results.set(scenario, [...(results.get(scenario) ?? []), rest.join()]);
  }
  expect(results.size).toBe(scenarios.length);
  for (const [scenario, summary] of results) expect(summary, scenario).toEqual(results.get("clean"));
});

const catchesOf = async (files) => (await read(files)).scenarios[0].input.catches[0].rows.map(({value}) => value);

test("decimal settles a number that could be read either way", async () => {
  const files = {...production, "catches.csv": "year;north;south\n1960;1.250;0\n"};
  const withMark = (mark) => edited(files, "assessment.yaml", "catches.csv", `catches.csv, decimal: ${mark}`);
  expect(await catchesOf(withMark("point"))).toEqual([1.25]);
  expect(await catchesOf(withMark("comma"))).toEqual([1250]);
});

test("a column that is not in use never turns one reading into another", async () => {
  const index = (note) => ({
    ...production,
    "index.csv": `year;value;note\n1985;1,452;${note}\n1990;1,617;\n1995;2,310;\n`
  });
  expect((await read(index("calm"))).scenarios[0].input.observations[1].rows[0].value).toBe(1.452);
  await expect(read(index("0.5"))).rejects.toThrow("could be 1452 or 1.452");
});

test("a workbook's faults name its row and sheet, and its sheet is never guessed", async () => {
  const book = await workbook({old: cells, new: [["Title"], [], cells[0], [1960, null, 0]]});
  const files = (sheet) => ({
    ...edited(production, "assessment.yaml", "catches.csv", `book.xlsx${sheet}`),
    "book.xlsx": book
  });
  await expect(read(files(""))).rejects.toThrow('several sheets: "old" and "new"');
  await expect(read(files(", sheet: nwe"))).rejects.toThrow('Did you mean "new"?');
  await expect(read(files(", sheet: new"))).rejects.toThrow(/book\.xlsx:4: Column "north" is blank.*sheet "new"/);
});

test("a workbook with a stray cell far away is refused before it is laid out", async () => {
  const parts = unzipSync(await workbook({catches: cells}));
  const sheet = "xl/worksheets/sheet1.xml";
  const far = '<row r="900000"><c r="XFD900000"><v>1</v></c></row></sheetData>';
  parts[sheet] = Buffer.from(Buffer.from(parts[sheet]).toString().replace("</sheetData>", far));
  await expect(read({...production, "catches.csv": zipSync(parts)})).rejects.toThrow("XFD900000");
});

test("a description keeps its accents in every encoding, and beside a stray byte", async () => {
  const title = "Baleines – côte, 5 €";
  const text = production["assessment.yaml"].replace("Invented", title).replaceAll("\n", "\r\n");
  const mixed = Buffer.concat([Buffer.from(text), Buffer.from([35, 0xe9])]);
  for (const bytes of [iconv.encode(text, "windows-1252"), iconv.encode(text, "utf-16"), mixed]) {
    expect((await read({...production, "assessment.yaml": bytes})).title).toBe(title);
  }
});

test("catch-at-age tables are read in any order and case, and as R writes them", async () => {
  const saved = await read({
    ...catchAtAge,
    "mortality.csv": '"";"Age";"Value"\n"1";3+;0,15\n"2";0;0,2\n"3";1;0,15\n"4";2;0,15\n',
    "catches.csv": "Sex,Year,Region,Taken\nM,1996,EAST,60\nF,1995,West,40\nMale,1995,west,50\nTotal,,,150\n",
    "ages.csv":
      "year,region,sex,X0,X1,X2,X3.,total\n1996,east,male,0,2,7,41,50\n1995,west,male,1,4,6,30,41\n1997,east,male,0,0,0,0,0\n"
  });
  expect(JSON.stringify(saved.scenarios[0].input)).toBe(JSON.stringify((await read(catchAtAge)).scenarios[0].input));
});

test("a published row that misses its result only by case is warned of", async () => {
  const text = "scenario,stock,quantity,estimate,p05,p95\nBase,A,K,1,,\nbase,a,K,1,,\nearlier,B,N1990,1,,\n";
  expect((await read({...production, "published.csv": text})).warnings).toEqual([
    expect.stringMatching(/published.csv:2: .*Did you mean "base"/),
    expect.stringMatching(/published.csv:3: .*Did you mean "A:K"/)
  ]);
});

test("published numbers keep the precision that they were printed with", async () => {
  const text =
    "scenario;stock;quantity;estimate;p05;p95;note\nbase;A;N2000/K;1,000;0,90;NA;NA\nbase;NA;nll:trend;-99;;;Low\n";
  expect((await read({...production, "published.csv": text})).published).toMatchObject([
    {stock: "A", estimate: 1, p05: 0.9, p95: null, precision: {estimate: 0.001, p05: 0.01, p95: null}, note: ""},
    {stock: "", estimate: -99, precision: {estimate: 1}, note: "Low"}
  ]);
});
