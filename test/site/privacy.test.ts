import {symlinkSync} from "node:fs";
import {join} from "node:path";
import {gzipSync, zipSync} from "fflate";
import {expect, test} from "vitest";
import {checkReport} from "../../loaders/export/check-report.js";
import {reachOf} from "../../loaders/notebook/reach.js";
import {readSourcedFolder} from "../../loaders/read/index.js";
import {holdsWithheldRows} from "../../loaders/read/traces.js";
import {withheldTables} from "../../loaders/read/withheld.js";
import {interpretersWith, PACKAGE_SOURCES} from "../../loaders/site/places.js";
import {checkOwnPages, checkParsed} from "../../loaders/site/privacy.js";
import {openSite} from "../../loaders/site/site.js";
import {extended, writeFiles} from "../read/folders.js";
import {withCatches as catches, withSeries as series, workbook} from "../read/in-memory.js";
import {scratchFolder} from "../support/command.js";

const folderWith = (files) => writeFiles(join(scratchFolder(), "mine"), files);

async function withheldIn(files) {
  const folder = folderWith(files);
  const [{assessment, source}] = await readSourcedFolder(folder);
  return withheldTables(source, folder, assessment.files);
}

const LONG = "area,year,n\nN,1950,400\nN,1951,900\nS,1950,77\n";
const filtered = catches("columns: [n], where: {area: N}", LONG);
const also = (files, hunt) => extended(files, `scenarios: {base: {}, other: {catches: {hunt: ${hunt}}}}`);
// prettier-ignore
const PLAIN = {rows: [["year", "n"], [1950, 400]]};

// prettier-ignore
const tables = {
  "a plain table, with a title, a comment, a total and a note": [catches("columns: [n]", "Catches\nyear,n\n# checked\n1950,400\nTotal,400\nFrom logbooks\n"), []],
  "R's row names": [catches("columns: [n]", '"",year,n\n"1",1950,400\n"2",1951,900\n'), []],
  "an empty column": [catches("columns: [n]", "year,n,note\n1950,400,\n"), []],
  "years without a survey": [series("type: absolute", "year,value,cv\n2000,5,0.1\n2001,NA,NA\n"), []],
  "rows that where leaves out": [filtered, ["1 row that no scenario selects"]],
  "rows that another scenario selects": [also(filtered, "{where: {area: S}}"), []],
  "the same, from a copy of the file": [{...also(filtered, "{file: copy.csv, where: {area: S}}"), "copy.csv": LONG}, []],
  "unread columns": [catches("columns: [n]", "year,n,ship,\n1950,400,Hermes,4.5\n"), ['column "ship"', "column 4"]],
  "a column that is read for some rows only": [also(catches("columns: [n], where: {area: N}", "area,year,n,m\nN,1950,4,5\nS,1950,6,7\n"), "{where: {area: S}, columns: [n, m]}"), ['column "m"']],
  "a list of whales": [catches("repeats: count, names: {year: date}", "date,gunner\n1950-01-12,Olsen\n"), ["the date of each whale", 'column "gunner"']],
  "a list of years alone": [catches("repeats: count", "year\n1950\n1950\n"), []],
  "years across": [series("type: absolute, where: {area: N}", "area,what,2000,2004\nN,value,5,6\nN,cv,0.1,0.2\n"), []],
  "years across, with more": [catches("columns: [shore]", "fleet,1950,1951,source\nshore,4,9,Olsen\nsea,1,2,\n"), ["1 row that no scenario selects", 'column "source"']],
  "a sheet of notes": [catches("columns: [n]", workbook({rows: [["From the logbooks"]]}, PLAIN)), []],
  "other sheets": [catches("columns: [n], sheet: 1", workbook(PLAIN, {...PLAIN, name: "new"}, {rows: [["Olsen"]], name: "crew", hidden: true})), ['the sheet "new"', 'the sheet "crew"']],
  "sheets that are each read": [also(catches("columns: [n], sheet: 1", workbook(PLAIN, {...PLAIN, name: "new"})), "{sheet: new}"), []]
};

test.each(Object.entries(tables))("what is withheld of %s", async (_, [files, parts]) => {
  expect((await withheldIn(files)).flatMap((table) => table.parts)).toEqual(parts);
});

test("a loader's output is known by the rows that it holds, in any format", async () => {
  const holds = async (files, ...texts) => {
    const [table] = await withheldIn(files);
    return texts.map((text) => holdsWithheldRows(text, table));
  };
  const byColumn = '{"area": ["N", "N", "S"], "year": [1950, 1951, 1950], "n": [400.0, 900.0, 77.0]}';
  expect(await holds(filtered, `${LONG}\n`, byColumn, LONG.replace(/S.*/, ""), "1377")).toEqual([
    true,
    true,
    false,
    false
  ]);
  const fleets = catches("columns: [n]", "year,n,fleet\n1950,400,1\n1951,900,1\n1952,30,1\n");
  expect(await holds(fleets, "version 1: 1950 400 1951 900 1952 30")).toEqual([false]);
  const whales = catches("repeats: count", "year,by\n1950-01-12,Olsen\n1950-02-01,Berg\n1951-02-01,Berg\n");
  expect(await holds(whales, '[{"day": "1950-01-12T00:00Z", "by": "Olsen"}]', '{"1950": 2, "1951": 1}')).toEqual([
    true,
    false
  ]);
});

async function check(report: string, files = filtered) {
  const bytes = Buffer.from(LONG);
  const folder = folderWith({
    ...files,
    "report.md": `Text.\n\n${report}\n`,
    "my copy.txt": LONG,
    "all.zip": zipSync({"data/t.csv": bytes, "about.txt": Buffer.from("Catches")}),
    "t.csv.gz": gzipSync(bytes),
    "north.csv": LONG.replace(/S.*/, ""),
    "chart.js": `import {FileAttachment} from "observablehq:stdlib"; export const t = FileAttachment("t.csv");`
  });
  symlinkSync("t.csv", join(folder, "link.csv"));
  const [{assessment, source}] = await readSourcedFolder(folder);
  const reach = reachOf(assessment, folder, [PACKAGE_SOURCES]);
  await checkReport(assessment, reach, PACKAGE_SOURCES);
  await checkParsed(assessment, source, reach);
}

test.each([
  "[The data](./t%2Ecsv#top)",
  '<iframe src="t.csv"></iframe>',
  '${(await FileAttachment("t.csv").csv()).length}',
  '```js\nimport {t} from "./chart.js";\n```',
  "{{< include t.csv >}}",
  "[A link](link.csv)",
  "[A copy](<my copy.txt>)",
  "[An archive](all.zip)",
  "[Packed](t.csv.gz)"
])("a filtered table is refused, until the line that is offered is pasted in: %j", async (report) => {
  const message = await check(report).catch((error) => error.message);
  expect(message).toMatch(/report\.md(:3)?: The site would publish.*"t.csv".*1 row that no scenario selects/);
  await check(report, extended(filtered, /may_publish: \[.*\]$/.exec(message)[0]));
});

test("a table's name in a comment or in code, a clean copy and another member of an archive are allowed", async () => {
  const report = "<!-- [data](t.csv) -->\n\n`[data](t.csv)`, [north](north.csv), [about](all/about.txt)";
  await expect(check(report)).resolves.toBeUndefined();
});

test("allowing one file does not allow the table, and allowing the table allows all", async () => {
  const report = "[one](link.csv) [two](t.csv)";
  await expect(check(report, extended(filtered, "may_publish: [link.csv]"))).rejects.toThrow("[link.csv, t.csv]");
  await check(report, extended(filtered, "may_publish: [./t.csv]"));
});

test("a page of the project's own cannot attach it either", async () => {
  const places = {
    data: folderWith(filtered),
    cache: scratchFolder(),
    root: PACKAGE_SOURCES,
    interpreters: interpretersWith()
  };
  const site = await openSite(places);
  await expect(checkOwnPages(site, new Map([["_file/all.0123abcd.csv", LONG]]))).rejects.toThrow(
    "may_publish: [all.csv]"
  );
  await checkOwnPages(site, new Map([["_file/all.0123abcd.csv", LONG.replace(/S.*/, "")]]));
});
