import {readFileSync} from "node:fs";
import {expect, test} from "vitest";
import {parse, parseDocument} from "yaml";
import {publishedSource} from "../../loaders/read/excerpt.js";
import {resolveVariant} from "../../loaders/read/variant.js";
import {catchAtAge, edited} from "./folders.js";
import {resolve, rowsOf, withCatches as catches, withSeries as series, workbook} from "./in-memory.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.xlsx`, import.meta.url));
const absolute = (settings, table, more?) => series(`type: absolute, ${settings}`, table, more);

/** The settings that a message offers, in quotes or at its end. */
function offers(message: string): string[] {
  const quoted = [...message.matchAll(/"(\w+: [^"]+)"/g)].map((match) => match[1]);
  return [...quoted, ...(/ ((columns|names): [[{].*[\]}])$/.exec(message)?.slice(1, 2) ?? [])];
}

function pasted(files, lines: string[], path?: string[]) {
  const document = parseDocument(files["assessment.yaml"]);
  const at = path ?? (document.has("catches") ? ["catches", "hunt"] : ["observations", "seen"]);
  for (const [key, value] of Object.entries(parse(lines.join("\n")))) document.setIn([...at, key], value);
  return {...files, "assessment.yaml": String(document)};
}

// prettier-ignore
const [TWO, SURVEYS] = [[[1950, 400], [1951, 900]], [[2000, 2000, 0.15], [2004, 2400, 0.2]]];
const CV_90 = Number(Math.sqrt(Math.exp((Math.log(4) / (2 * 1.6448536269514722)) ** 2) - 1).toPrecision(10));
const summed = (table) => catches("columns: [taken], repeats: sum", table);

// Each has one fault. Beside it are all the settings that its message offers, each with the rows that it then gives.
// prettier-ignore
const cases = {
  "a month beside the catch": [summed("month,year,catch\n11,1950,150\n12,1950,250\n11,1951,900\n"), {"columns: [catch]": TWO}],
  "a month beside two fleets": [summed("year,Month,lat,shore,sea\n1950,1,54.2,100,300\n1951,2,54.1,900,0\n"), {"columns: [shore, sea]": TWO}],
  "effort and oil beside the catch": [summed("year,boats,days,oil (t),blue\n1950,4,90,8000,400\n1951,6,99,9000,900\n"), {"columns: [blue]": TWO}],
  "an unknown column beside the catch": [summed("year,gunners,Catch\n1950,4,400\n1951,6,900\n"), {"columns: [Catch]": TWO}],
  "a total by another name": [summed("year,a,b,both\n1950,100,300,400\n1951,800,100,900\n"), {"columns: [a, b]": TWO}],
  "a total of more than the columns": [summed("year,males,females,total\n1950,100,250,400\n1951,800,100,900\n"), {"columns: [total]": TWO}],
  "a second column of years": [summed("year,ended,n\n1950,1951,400\n1951,1952,900\n"), {"columns: [n]": TWO}],
  "a block of Stock Synthesis": [summed("#_year seas fleet catch catch_se\n1950 1 1 400 0.01\n1951 1 1 900 0.01\n"), {"columns: [catch]": TWO}],
  "a month that is almost the name": [catches("columns: [north]", "year,month,N\n1950,3,400\n1951,4,900\n"), {"columns: [N]": TWO}],
  "a list of whales": [catches("", "year,length\n1950,12.1\n1950,11\n"), {"repeats: count": [[1950, 2]], "columns: [NAME]": null}],
  "a month before the estimates": [absolute("", "year,month,whales,cv\n2000,7,2000,0.15\n2004,8,2400,0.2\n"), {"names: {value: whales}": SURVEYS}],
  "the standard error of a logarithm": [absolute("", "year,value,se_log\n2000,2000,0.15\n2004,2400,0.2\n"), {"names: {cv: se_log}": SURVEYS}],
  "dates, beside other names": [absolute("names: {value: N}", "year,N,cv\n2000-07-01,2000,0.15\n2004-07-01,2400,0.2\n"), {"names: {value: N, year: year}": SURVEYS}],
  "CVs in percent": [absolute("", "year,value,cv\n2000,2000,15\n2004,2400,20\n"), {"cv_unit: percent": SURVEYS}],
  "CVs in percent in a second table": [absolute("names: {cv: {file: cv.csv}}", "year,value\n2000,2000\n2004,2400\n", {"cv.csv": "year,cv\n2000,15\n2004,20\n"}), {"cv_unit: percent": SURVEYS}],
  "one CV in percent among fractions": [absolute("", "year,value,cv\n2000,2000,0.15\n2004,2400,20\n"), {}],
  "CVs that could be either": [absolute("names: {cv: CV (%)}", "year,value,CV (%)\n2000,5,2.5\n2004,6,0.9\n"), {"cv_unit: percent": [[2000, 5, 0.025], [2004, 6, 0.009]], "cv_unit: fraction": [[2000, 5, 2.5], [2004, 6, 0.9]]}],
  "a number that could be either": [catches("columns: [n]", "year;n\n1950;1.250\n"), {"decimal: point": [[1950, 1.25]], "decimal: comma": [[1950, 1250]]}],
  seasons: [catches("columns: [n]", "year,n\n1950/51,4\n"), {"season: first": [[1950, 4]], "season: second": [[1951, 4]]}],
  "two areas": [catches("columns: [n]", "year,area,n\n1950,N,400\n1950,S,5\n1951,N,900\n"), {"repeats: sum": [[1950, 405], [1951, 900]], "repeats: count": [[1950, 2], [1951, 1]], "where: {area: N}": TWO}],
  "two estimates with remarks": [absolute("", "year,value,cv,note\n2000,5,0.1,old\n2000,6,0.1,new\n2001,7,0.1,\n"), {"repeats: keep": [[2000, 5, 0.1], [2000, 6, 0.1], [2001, 7, 0.1]]}],
  "a filtered sheet": [summed(fixture("filtered")), {"where: {area: [N]}": [[1950, 400], [1951, 100]]}]
};

test.each(Object.entries(cases))("what is offered for %s gives the right rows", async (_, [files, results]) => {
  const {errors} = await resolve(files);
  expect(errors.map(offers)).toEqual([Object.keys(results)]);
  for (const [line, rows] of Object.entries(results).filter(([, rows]) => rows)) {
    const {errors, input, source} = await resolve(pasted(files, [line]));
    expect([errors, input && rowsOf(input)]).toEqual([[], rows]);
    expect(resolveVariant(publishedSource(source), "base", {}).input).toEqual(input);
  }
});

test("limits at another level are offered with it, and warned of without it", async () => {
  const files = absolute("", "year,value,L90,U90\n2000,2000,1000,4000\n");
  const [level, names] = offers((await resolve(files)).errors[0]);
  const whole = await resolve(pasted(files, [level, names]));
  expect([whole.warnings, rowsOf(whole.input)]).toEqual([[], [[2000, 2000, CV_90]]]);
  expect((await resolve(pasted(files, [names]))).warnings.map(offers)).toEqual([["level: 0.9"]]);
});

test("a total of the rows that a filter shows names those that it hides", async () => {
  expect((await resolve(summed(fixture("filtered")))).errors[0]).toMatch(
    /t.csv:6: .*rows 3 and 5, which the sheet hides/
  );
});

test.each([
  ["year,n\n1950,400\n1951,900\n1950,400\n", "line 2 and line 4"],
  ['"",year,area,n\n1,1950,N,400\n2,1950,S,5\n3,1950,S,5\n', "line 3 and line 4"]
])("identical rows are called so before their sum is offered (%#)", async (table, lines) => {
  const {errors} = await resolve(catches("columns: [n]", table));
  expect(errors.at(-1)).toMatch(new RegExp(`${lines}, and the two rows are identical. If one is a copy.*repeats: sum`));
});

test("ages with fractions are rounded as the author says", async () => {
  const ages =
    "year,region,sex,age\n1995,west,F,2.6\n1995,west,F,NA\n1995,west,F,0.7\n1995,west,F,1.2\n1995,west,F,4\n";
  const files = edited({...catchAtAge, "ages.csv": ages}, "assessment.yaml", "ages.csv", "ages.csv, repeats: count");
  const counts = async (line) => (await resolve(pasted(files, [line], ["ages"]))).input.ages[0].counts;
  const {errors} = await resolve(files);
  expect(errors.map(offers)).toEqual([["round_ages: down", "round_ages: nearest"]]);
  expect(await counts("round_ages: down")).toEqual([1, 1, 1, 1]);
  expect(await counts("round_ages: nearest")).toEqual([0, 2, 0, 2]);
});

const raised = (text, mark, alignment = "superscript") => ({
  attributes: 't="inlineStr"',
  xml: `<is><r><t>${text}</t></r><r><rPr><vertAlign val="${alignment}"/></rPr><t>${mark}</t></r></is>`
});
const sheet = (...rows) => workbook({rows});
const percent = (value) => ({attributes: 's="2"', xml: `<v>${value}</v>`});
const inPercent = (settings, table) => absolute(`names: {cv: CV (%)}, ${settings}`, table);

// Each is read, with these rows and these warnings.
// prettier-ignore
const read = {
  "raised note marks": [catches("columns: [taken]", fixture("note-marks")), [[1950, 400], [1951, 215], [1952, 180], [1953, 96]], /:3: .*"215¹".*read as 215/, /:5: .*read as 96/],
  "marks of other kinds": [catches("columns: [n]", sheet(["year", "n"], [raised(1950, "a"), raised(400, "1,2")], [1951, raised(900, 3, "subscript")])), TWO, /read as 1950/, /read as 400/, /read as 900/],
  "a mark in text": [catches("columns: [n]", "year,n\n1950,400²\n1951,900\nTotal,1300\n"), TWO, /read as 400/],
  "a mark on the first year across": [catches("columns: [n]", sheet(["fleet", raised(1950, 1), 1951, 1952], ["n", 400, 900, 0])), [...TWO, [1952, 0]], /read as 1950/],
  "a raised digit in a heading": [series("type: sightings, names: {effort: km2}", sheet(["year", "count", raised("km", 2)], [1990, 3, 10])), [[1990, 3, 10]]],
  "a mark on a label that is a number": [catches("columns: [n], where: {area: 11}", sheet(["area", "year", "n"], [11, 1950, 400], [raised(1, 1), 1950, 7])), [[1950, 400]]],
  "a mark on a wanted label": [catches("columns: [n], where: {area: N}", sheet(["area", "year", "n"], ["N", 1950, 400], [raised("N", 1), 1951, 7])), [[1950, 400]], /:3: .*almost/],
  "CVs that a sheet shows in percent": [inPercent("", fixture("percent-format")), [[2000, 2000, 1.05], [2004, 2400, 1.2]]],
  "the same, said to be in percent": [inPercent("cv_unit: percent", fixture("percent-format")), [[2000, 2000, 1.05], [2004, 2400, 1.2]]],
  "the same, with the years across": [inPercent("", sheet(["what", 2000, 2004], ["value", 5, 6], ["CV (%)", percent(1.05), percent(1.2)])), [[2000, 5, 1.05], [2004, 6, 1.2]]],
  "CVs with their own sign": [absolute("", "year;value;cv\n2000;2000;15,0 %\n2004;2400;20%\n"), SURVEYS],
  "percentages that other rows settle": [inPercent("where: {area: N}", "area,year,value,CV (%)\nN,2000,5,2.5\nN,2004,6,0.9\nS,2000,7,14\n"), [[2000, 5, 0.025], [2004, 6, 0.009]], /:3: .*CV of 0.9%/],
  "fractions under a heading with %": [inPercent("", "year,value,CV (%)\n2000,2000,0.15\n2004,2400,0.2\n"), SURVEYS, /CV of 15%.*cv_unit: fraction/],
  "fractions said to be in percent": [absolute("cv_unit: percent", "year,value,cv\n2000,5,0.15\n"), [[2000, 5, 0.0015]], /CV of 0.15%/],
  "numbers under blank headings": [catches("columns: [n]", "year,n,,\n1950,400,4.25,\n1951,900,,7\n"), TWO, /:2: .*blank heading/],
  "the same in a workbook": [catches("columns: [n]", sheet(["year", "n"], [1950, 400], [1951, 900, null, 1300])), TWO, /:3: .*blank heading/],
  "a note under a list of whales": [catches("repeats: count", "year,sex,length\n1950,F,12.1\n1950,M,11.4\n1951,F,13.0\n,,\n,Source:,station ledgers\n"), [[1950, 2], [1951, 1]], /:6: .*taken as a note/],
  "an equilibrium catch outside the series": [catches("columns: [catch], years: [1950, 1951]", "#_year fleet catch\n-999 1 35\n1950 1 400\n1951 1 900\n-9999 0 0\n"), TWO]
};

test.each(Object.entries(read))("%s", async (_, [files, rows, ...warned]) => {
  const {errors, warnings, input, source} = await resolve(files);
  expect([errors, warnings]).toEqual([[], warned.map((pattern) => expect.stringMatching(pattern))]);
  expect(rowsOf(input)).toEqual(rows);
  expect(resolveVariant(JSON.parse(JSON.stringify(publishedSource(source))), "base", {}).input).toEqual(input);
});

// prettier-ignore
const refused = {
  "a power of ten": [catches("columns: [n]", sheet(["year", "n"], [1950, raised(10, 3)])), /"10³".*power of ten/],
  "a note mark alone": [catches("columns: [n]", sheet(["year", "n"], [1950, raised("", 1)])), /"¹", which is not a number/],
  "a star on the first year across": [catches("columns: [n]", "fleet,1950*,1951,1952\nn,1,2,3\n"), /"1950\*", which is not a year/],
  "a standard error in percent": [absolute("", sheet(["year", "value", "se"], [2000, 2000, percent(0.15)])), /shows as a percentage.*call it "cv"/],
  "a CV that a format has multiplied": [inPercent("", sheet(["year", "value", "CV (%)"], [2000, 2000, percent(15)])), /which is 1500%/],
  "thousands split into a blank column": [catches("columns: [n]", "year,n,\n1950,400,\n1951,1,250\n"), /:3: .*comma has split/],
  "a whale without a year, set apart": [catches("repeats: count", "year,sp,sex\n1950,fin,M\n,,\n,fin,F\n"), /:4: Column "year" is blank/],
  "an equilibrium catch in a series without years": [catches("columns: [n]", "year,n\n-999,35\n1950,400\n"), /a code, not a year.*years: \[FROM, TO\]/]
};

test.each(Object.entries(refused))("%s is refused", async (_, [files, message]) => {
  expect((await resolve(files)).errors).toEqual([expect.stringMatching(message)]);
});
