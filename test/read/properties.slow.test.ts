import * as fc from "fast-check";
import iconv from "iconv-lite";
import {expect, test} from "vitest";
import writeWorkbook from "write-excel-file/node";
import {InputError} from "../../loaders/errors.js";
import {resolveVariant} from "../../loaders/read/variant.js";
import {catchAtAge, extended, production} from "./folders.js";
import {resolve} from "./in-memory.js";

const SEED = 20_240_611;

const amount = fc.oneof(
  fc.nat(30_000),
  fc.tuple(fc.nat(3_000_000), fc.constantFrom(10, 100, 1000)).map(([digits, scale]) => digits / scale)
);

const catchRows = fc.uniqueArray(fc.tuple(fc.integer({min: 1950, max: 2020}), amount, amount), {
  selector: ([year]) => year,
  minLength: 1,
  maxLength: 12
});

const form = fc.record({
  style: fc.constantFrom(
    ...[",", ";", "\t"].flatMap((delimiter) => ["", ",", " ", "'"].map((group) => ({delimiter, decimal: ".", group}))),
    ...[";", "\t"].flatMap((delimiter) => ["", ".", "\u00a0"].map((group) => ({delimiter, decimal: ",", group})))
  ),
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be", "windows-1252"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  header: fc.constantFrom(["year", "north", "south"], ["YEAR", "North", "SOUTH"], [" Year ", "north  ", " south"]),
  order: fc.shuffledSubarray([0, 1, 2], {minLength: 3}),
  extras: fc.subarray(["bom", "title", "comment", "blank", "margin", "names", "total", "quotes", "ending"])
});

function write(rows: number[][], {style, encoding, newline, header, order, extras}): Buffer {
  const has = (extra) => extras.includes(extra);
  const number = (value) => {
    const [whole, fraction] = String(Number(value.toFixed(3))).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, style.group) + (fraction ? style.decimal + fraction : "");
  };
  const total = ["Total", ...[1, 2].map((column) => number(rows.reduce((sum, row) => sum + row[column], 0)))];
  const body = rows.map(([year, ...values]) => [String(year), ...values.map(number)]);
  const lines = [header, ...body, ...(has("total") ? [total] : [])].map((cells, i) =>
    [
      ...(has("names") ? [i ? String(i) : ""] : []),
      ...order.map((column) => cells[column]),
      ...(has("margin") ? ["", ""] : [])
    ]
      .map((cell) => (has("quotes") || cell.includes(style.delimiter) ? `"${cell}"` : cell))
      .join(style.delimiter)
  );
  if (has("blank")) lines.splice(2, 0, "", style.delimiter.repeat(2));
  if (has("comment")) lines.splice(1, 0, '# revised; "twice, in 1999');
  if (has("title")) lines.unshift("Prises, côte nord; 1950–2020");
  return iconv.encode(lines.join(newline) + (has("ending") ? newline : ""), encoding, {addBOM: has("bom")});
}

test("a table in any ordinary form is read back exactly, unless a number could be read two ways", async () => {
  let refused = 0;
  const property = fc.property(catchRows, form, async (rows, how) => {
    const {assessment, faults} = await resolve({...production, "catches.csv": write(rows, how)});
    if (faults.length) {
      refused++;
      expect(how.style.delimiter).not.toBe(",");
      expect(faults[0].problem).toMatch(/has "\d{1,3}[.,]\d{3}", which could be/);
    } else {
      const expected = rows.toSorted(([a], [b]) => a - b).map(([year, north, south]) => ({year, value: north + south}));
      expect(assessment.scenarios[0].input.catches[0].rows).toEqual(expected);
    }
  });
  await fc.assert(property, {seed: SEED, numRuns: 600});
  expect(refused).toBeLessThan(40);
});

const debris = fc.oneof(
  fc.constantFrom(..."\",;\t\n\r:{}[]&*!#|>-.%'0 \0"),
  fc.constantFrom(
    "NA",
    "null",
    "1e999",
    "-1",
    "0",
    "99999",
    "Total",
    "year",
    "<<: ",
    "*a",
    "&a ",
    ".nan",
    "toString",
    ""
  ),
  fc.string({unit: "binary", maxLength: 3})
);

const damage = fc.array(fc.tuple(fc.nat(), fc.nat(6), debris), {minLength: 1, maxLength: 3});

function damaged(text: string, cuts: [number, number, string][]): string {
  return cuts.reduce((text, [at, length, insert]) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + insert + text.slice(start + length);
  }, text);
}

/** A null is what NaN and Infinity become in JSON. */
function expectCleanOutcome({assessment, faults}) {
  expect(Boolean(assessment) || faults.length > 0).toBe(true);
  for (const {file, problem, mend} of faults) {
    expect(file && problem && mend).toBeTruthy();
    expect(`${problem} ${mend}`.replace(/"(\\.|[^"\\])*"/g, "")).not.toMatch(/undefined|NaN|\[object|Invalid input/);
  }
  if (!faults.length) expect(JSON.stringify(assessment.scenarios.map(({input}) => input))).not.toMatch(/[:,[]null/);
}

const withScenarios = extended(
  production,
  `parameters: {X: {beta: [2, 2], min: 0.1}}
pools: {all: {A: 1}}
projections: {catches: [0, 9], years: [2010]}
scenarios:
  one: &one {stocks: {A: {parts: {A1: X, A2: 1 - X}}}}
  two: {extends: one, catches: {later: {of: all, constant: 5, years: [2001, 2010], times: [X]}}}`
);

test.each([
  ["production", withScenarios],
  ["catch-at-age", catchAtAge]
])("damaged text gives a sound %s input or clean faults", async (_, files) => {
  const names = fc.oneof(fc.constant("assessment.yaml"), fc.constantFrom(...Object.keys(files)));
  const property = fc.property(names, damage, async (name, cuts) => {
    expectCleanOutcome(await resolve({...files, [name]: damaged(files[name], cuts)}));
  });
  await fc.assert(property, {seed: SEED, numRuns: 500});
});

test("a damaged workbook gives a sound input or clean faults", async () => {
  const book = await writeWorkbook([
    ["year", "north", "south"],
    [1960, 1, 2]
  ]).toBuffer();
  const property = fc.property(fc.nat(book.length - 1), fc.nat(255), async (at, byte) => {
    expectCleanOutcome(await resolve({...production, "catches.csv": Uint8Array.from(book).with(at, byte)}));
  });
  await fc.assert(property, {seed: SEED, numRuns: 100});
});

test("any value at any setting gives a sound variant or an InputError", async () => {
  const {source} = await resolve(withScenarios);
  const paths = (value, path = []) =>
    Object.entries(value).flatMap(([key, item]) => [
      [...path, key],
      ...(typeof item === "object" && !Array.isArray(item) ? paths(item, [...path, key]) : [])
    ]);
  const usual = fc.constantFrom(null, 0, -1, 1990, 1e308, "A", "X", "all", [], {}, [null], [1990, 1980], {
    uniform: [0, 1]
  });
  const property = fc.property(
    fc.constantFrom(...paths(source.description)),
    fc.oneof(usual, fc.jsonValue()),
    (path, value) => {
      try {
        const patch = path.reduceRight((inner, key) => ({[key]: inner}), value);
        expectCleanOutcome({assessment: {scenarios: [resolveVariant(source, "two", patch)]}, faults: []});
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expectCleanOutcome(error);
      }
    }
  );
  await fc.assert(property, {seed: SEED, numRuns: 500});
});
