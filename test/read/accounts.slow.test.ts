import * as fc from "fast-check";
import {expect, test} from "vitest";
import {publishedSource} from "../../loaders/read/excerpt.js";
import {resolveVariant} from "../../loaders/read/variant.js";
import {resolve, withCatches, withSeries, workbook} from "./in-memory.js";

const SEED = 20_261_013;

/** Each kind of row, and the rule that must leave it out. Those that are `reported` must each draw an error. */
const FATES = {
  plain: "used",
  hashed: "used",
  unlabelled: "used",
  other: "not selected by where",
  blank: "without a survey",
  comment: "comment",
  header: "header",
  errors: "reported",
  errorValue: "reported",
  code: "reported",
  empty: undefined
};

const sound = ["plain", "plain", "hashed", "unlabelled", "other", "blank", "comment", "header", "empty"];
const kinds = fc.oneof(
  fc.array(fc.constantFrom(...sound), {maxLength: 15}),
  fc.array(fc.constantFrom(...Object.keys(FATES)), {maxLength: 15})
);
const shape = fc.record({
  form: fc.constantFrom(",", ";", "\t", "left", "right", "workbook"),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], {minLength: 5}),
  hasTitle: fc.boolean()
});
const HEADER = ["Site", "Area", "Yr", "Nhat", "Other"];

function cellsOf(kind: string, i: number) {
  const [year, value, other] = [1950 + i, 7 + 13 * i * i, i % 3 ? 900_000 + i : ""];
  return {
    plain: ["S1", "N", year, value, other],
    hashed: [`#${i}`, "N", year, value, other],
    unlabelled: ["", "N", year, value, ""],
    other: ["secret", "S", year, 800_000 + i, other],
    blank: ["S1", "N", year, i % 2 ? "" : "NA", 900_000],
    header: HEADER,
    errors: HEADER.map(() => "#REF!"),
    errorValue: ["S1", "N", year, "#N/A", other],
    code: ["S1", "N", year, -999, other]
  }[kind];
}

function write(list: string[], {form, order, hasTitle}) {
  const rows = ["header", ...list].map(
    (kind, i) => cellsOf(kind, i) && order.map((column) => cellsOf(kind, i)[column])
  );
  const loose = (i) => (list[i - 1] === "comment" ? ["# checked in 1999"] : []);
  const opening = hasTitle ? [["Survey results"]] : [];
  if (form === "workbook") {
    const stored = (cell) => (/^#[RN]/.test(cell) ? {attributes: 't="e"', xml: `<v>${cell}</v>`} : cell);
    return workbook({rows: [...opening, ...rows.map((row, i) => row?.map(stored) ?? loose(i))]});
  }
  const quoted = (cell) => (/^#\d/.test(cell) ? `"${cell}"` : String(cell));
  const pad = {left: (text) => text.padEnd(8), right: (text) => text.padStart(8)}[form];
  const line = (row) => (pad ? row.map(quoted).map(pad).join("").trimEnd() : row.map(quoted).join(form));
  return [...opening, ...rows.map((row, i) => (row ? line(row) : loose(i)))].join("\n");
}

test("every row of a table or a workbook is used, left out by its rule, or reported", async () => {
  const property = fc.property(kinds, shape, async (drawn, how) => {
    const list = ["plain", ...drawn];
    const settings = "type: index, sigma: cv, where: {Area: N}, names: {year: Yr, value: Nhat, cv: {file: cv.csv}}";
    const cvs = `year,cv\n${list.map((_, i) => `${1951 + i},0.2\n`).join("")}`;
    const {faults, input, accounts, source} = await resolve(withSeries(settings, write(list, how), {"cv.csv": cvs}));
    const positions = (fate) => list.flatMap((kind, i) => (FATES[kind] === fate ? i + 1 : []));
    const reported = positions("reported").map((i) => i + 1 + Number(how.hasTitle));
    expect([...new Set(faults.map(({line}) => line))].sort((a, b) => a - b)).toEqual(reported);
    if (reported.length) return;

    const used = positions("used").map((i) => cellsOf(list[i - 1], i));
    expect(input.observations[0].rows).toEqual(used.map(([, , year, value]) => ({year, value, cv: 0.2})));
    const leftOut = {header: 1, ...(how.hasTitle && {title: 1})};
    for (const fate of list.map((kind) => FATES[kind]))
      if (fate && fate !== "used") leftOut[fate] = (leftOut[fate] ?? 0) + 1;
    const rows = list.filter((kind) => kind !== "empty").length + 1 + Number(how.hasTitle);
    expect(accounts[0]).toEqual({...accounts[0], rows, used: used.length, leftOut});

    const published = JSON.stringify(publishedSource(source));
    expect(published).not.toMatch(/secret|[89]000\d\d/);
    expect(resolveVariant(JSON.parse(published), "base", {}).input).toEqual(input);
  });
  await fc.assert(property, {seed: SEED, numRuns: 300});
});

test("a long table gives the sums and the counts of the rows that are selected, in any order", async () => {
  const record = fc.tuple(fc.constantFrom("N", "S", "E"), fc.integer({min: 1950, max: 1955}), fc.nat(500));
  const property = fc.property(
    fc.array(record, {maxLength: 40}),
    fc.boolean(),
    fc.boolean(),
    async (drawn, isCounted, isBook) => {
      const records = [...drawn, ["N", 1952, 1], ["S", 1952, 0]];
      const rows = [["area", "year", "n"], ...records];
      const settings = `where: {area: [N, S]}, ${isCounted ? "repeats: count" : "repeats: sum, columns: [n]"}`;
      const {input, accounts, source} = await resolve(
        withCatches(settings, isBook ? workbook({rows}) : rows.join("\n"))
      );
      const selected = records.filter(([area]) => area !== "E");
      const sums = {};
      for (const [, year, n] of selected) sums[year] = (sums[year] ?? 0) + (isCounted ? 1 : n);
      expect(input.catches[0].rows).toEqual(Object.entries(sums).map(([year, value]) => ({year: Number(year), value})));
      expect(accounts).toMatchObject([{rows: rows.length, used: selected.length}]);
      expect(resolveVariant(publishedSource(source), "base", {}).input).toEqual(input);
    }
  );
  await fc.assert(property, {seed: SEED, numRuns: 100});
});
