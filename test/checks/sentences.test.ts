import {extent, max, min, range} from "d3";
import {from} from "arquero";
import * as fc from "fast-check";
import {expect, test} from "vitest";
import {finding as ageFinding} from "../../src/components/catch-at-age/finding.js";
import {moveOf} from "../../src/components/changes/changes.js";
import {baseFinding} from "../../src/components/changes/finding.js";
import {tellCourse} from "../../src/components/production/course.js";
import {finding} from "../../src/components/production/finding.js";
import {distinctWarnings} from "../../src/components/warnings.js";

const SEEDED = {seed: 1, numRuns: 2000};
const numberIn = (text: string) => Number(text.replaceAll(",", ""));

test("every claim about a stock's course holds on random trajectories", async () => {
  const steps = fc.array(fc.constantFrom(0.5, 0.9, 0.97, 0.99, 1, 1.01, 1.03, 1.1, 2), {maxLength: 12});
  const seen = new Set();
  await fc.assert(
    fc.property(steps, (ratios) => {
      const values = ratios.reduce((path, ratio) => [...path, Math.round(path.at(-1) * ratio)], [100_000]);
      const text = tellCourse(values.map((estimate, i) => ({year: 1900 + i, estimate})));
      const [first, second] = [...text.matchAll(/([\d,]+) in (\d+)/g)].map(([, value, year]) => {
        expect(numberIn(value)).toBe(values[year - 1900]);
        return year - 1900;
      });
      const [lowest, now] = [min(values), values.length - 1];
      // It clearly went this way, from its extreme, and never clearly the other.
      function went(way, from, to) {
        const leg = values.slice(from, to + 1).map((value) => (way === "up" ? value : 1 / value));
        expect([leg[0], leg[0] < 0.95 * max(leg)]).toEqual([min(leg), true]);
        leg.forEach((value, i) => expect(value).toBeGreaterThanOrEqual(0.95 * max(leg.slice(0, i + 1)) * (1 - 1e-12)));
      }
      seen.add(text.replace(/[\d,]+ in \d+/g, ""));
      if (first !== undefined) expect(values[first]).toBe(lowest);
      if (text === "") expect(lowest).toBeGreaterThanOrEqual(0.95 * max(values));
      else if (text.includes("near its lowest")) expect(0.95 * values[now]).toBeLessThanOrEqual(lowest);
      else if (second === undefined) went("up", first, now);
      else went(text.includes("fallen") ? "down" : "up", second, now);
      if (text.includes("fallen")) expect(text.includes("slightly")).toBe(values[now] >= 0.95 * values[second]);
      if (text.includes("It grew")) went("up", first, second);
      if (text.includes("later")) expect(second).toBeGreaterThan(first);
    }),
    SEEDED
  );
  expect(seen.size).toBe(7);
});

test("the opening quotes the right stock, and the right range of scenarios", async () => {
  const shares = fc.array(fc.integer({min: 11, max: 95}), {minLength: 5, maxLength: 5});
  await fc.assert(
    fc.property(fc.integer({min: 1, max: 5}), fc.array(shares, {minLength: 1, maxLength: 4}), (count, byScenario) => {
      const stocks = range(count).map((i) => ({name: `S${i}`}));
      const input = {stocks, years: {present: 2000}, observations: [{weight: 1}]};
      const table = (K) =>
        from(
          byScenario.flatMap((own, i) =>
            stocks.map(({name}, s) => ({
              scenario: `${i}`,
              name,
              year: 2000,
              estimate: (K * own[s]) / 100,
              p05: K / 10,
              p95: K
            }))
          )
        );
      const {text} = finding({
        assessment: {unit: "tonnes", scenarios: byScenario.map((_, i) => ({name: `${i}`, input}))},
        results: {...byScenario.map(() => ({summary: []}))},
        tables: {trajectories: table(900), depletion: table(1)}
      });
      const base = byScenario[0].slice(0, count);
      const [low, high] = extent(base);
      const claims =
        count > 3
          ? [
              `between ${low}% (10%–100%) of carrying capacity, for S${base.indexOf(low)}, and ${high}% (10%–100%), for S${base.indexOf(high)}.`
            ]
          : base.map(
              (share, s) => `Stock S${s} stood at ${9 * share} tonnes (90–900) in 2000. That is ${share}% (10%–100%)`
            );
      for (const claim of claims) expect(text).toContain(claim);
      const spans = stocks.map((_, s) => extent(byScenario, (own) => own[s]));
      const widest = max(spans, ([least, most]) => most - least);
      const [, scenarios, stock, least, most] = (
        /Across the (\d) scenarios.* for S(\d).* from (\d+)% to (\d+)%/.exec(text) ?? []
      ).map(Number);
      if (widest === 0) expect(text).not.toContain("Across");
      else expect([scenarios, spans[stock], most - least]).toEqual([byScenario.length, [least, most], widest]);
    }),
    {...SEEDED, numRuns: 200}
  );
});

test("a stock hypothesis is preferred only on like data, and by a clear margin", async () => {
  const hypothesis = fc.record({total: fc.constantFrom(100, 101, 103, 110), surveys: fc.constantFrom(1, 1, 1, 1, 2)});
  await fc.assert(
    fc.property(fc.array(hypothesis, {minLength: 2, maxLength: 3}), fc.constantFrom(1, 2), (hypotheses, factor) => {
      const row = (stock, quantity, estimate) => ({stock, quantity, estimate, p05: estimate, p95: estimate});
      const scenarios = hypotheses.map(({surveys}, i) => {
        const matureFemales = range(surveys).map((year) => ({year, estimate: 1000 + i, cv: 0.1}));
        return {
          name: `H${i}`,
          input: {years: {last: 2000}, ages: [], stocks: [{name: "A", regions: [i], matureFemales}]}
        };
      });
      const results = hypotheses.map(({total}, i) => [
        `H${i}`,
        {
          summary: [row("", "nll:total", total), row("A", "nll:mature-females", 0), row("A", "missing-share", 0.5)],
          diagnostics: {stocks: [{overdispersion: [{factor}]}]}
        }
      ]);
      const table = from([{scenario: "H0", name: "A", year: 2000, ...row("A", "", 0.5)}]);
      const {text} = ageFinding({
        assessment: {scenarios},
        results: Object.fromEntries(results),
        tables: {trajectories: table, depletion: table}
      });
      const best = min(hypotheses, ({total}) => total);
      const close = hypotheses.flatMap(({total}, i) => (total - best < 2 * factor ? `H${i}` : []));
      const preferred = /hypotheses, (.*) fits? most closely/.exec(text)?.[1].match(/H\d/g);
      const isComparable = hypotheses.every(({surveys}) => surveys === 1);
      expect(text.includes("cannot be compared")).toBe(!isComparable);
      expect(preferred).toEqual(isComparable && close.length < hypotheses.length ? close : undefined);
    }),
    {...SEEDED, numRuns: 200}
  );
});

test("every claim about an update holds, and a status that moved is never hidden", async () => {
  const NAMES = ["r", "K", "N1960/K", "N2020", "N2020/K", "N2025", "N2025/K", "N2040/K"];
  const each = (...values) => fc.array(fc.constantFrom(...values), {minLength: NAMES.length, maxLength: NAMES.length});
  const stepOf = (present, shifts, widths) => {
    const rows = NAMES.map((quantity, i) => {
      const estimate = (quantity.endsWith("/K") || quantity === "r" ? 0.1 : 1000) * (i + 1) * shifts[i];
      const [estimateError, p05Error, p95Error] = Array(3).fill(estimate / 1e5);
      const [p05, p95] = [estimate / widths[i], estimate * widths[i]];
      return {stock: "A", quantity, estimate, p05, p95, estimateError, p05Error, p95Error};
    });
    const isDated = ({quantity}) => /202/.test(quantity);
    return {present, summary: rows.filter((row) => !isDated(row)), dated: rows.filter(isDated), rows};
  };
  const still = Array(14).fill(1);
  await fc.assert(
    fc.property(
      fc.constantFrom(2020, 2025),
      each(...still, 1.000001, 1.0002, 0.7),
      each(...still, 1.5),
      (present, shifts, widths) => {
        const bridge = [
          stepOf(
            2020,
            still,
            still.map(() => 1.2)
          ),
          stepOf(
            present,
            shifts,
            widths.map((width) => 1.2 * width)
          )
        ];
        const text = baseFinding({bridge});
        const pairOf = (name) => bridge.map(({rows}) => rows[NAMES.indexOf(name)]);
        const moved = NAMES.filter((name) => moveOf(...pairOf(name)).isReal);
        for (const [, name, ...told] of text.matchAll(/(\S+) of A from ([\d,.]*\d) to ([\d,.]*\d)(?![\d–])/g)) {
          expect(moved).toContain(name);
          expect(told[0]).not.toBe(told[1]);
          pairOf(name).forEach(({estimate}, i) => expect(numberIn(told[i]) / estimate).toBeCloseTo(1, 1));
        }
        for (const name of ["N2020/K", `N${present}/K`])
          expect(text.includes(`${name} of A from 0.`) || !moved.includes(name)).toBe(true);
        if (/No main estimate|agree within/.test(text)) expect(moved).toEqual([]);
        if (/estimates held/.test(text))
          expect(moved.filter((name) => ["r", "K", `N${present}`, `N${present}/K`].includes(name))).toEqual([]);
        expect(text.includes("The status is for 2025 in place of 2020")).toBe(present === 2025);
        if (present === 2025) expect(text).not.toContain("No main estimate");
      }
    ),
    {...SEEDED, numRuns: 500}
  );
});

test("a warning is told once, with the range of a percentage that differs between scenarios", () => {
  const dies = (share, stock) => `In ${share}% of the draws, ${stock} dies out.`;
  expect(
    distinctWarnings([
      {scenario: "a", warnings: ["Same.", dies(12, "C1"), dies(5, "C2")]},
      {scenario: "b", warnings: ["Same.", dies(8.5, "C1")]}
    ])
  ).toEqual([
    {text: "Same.", scenarios: ["a", "b"]},
    {text: "In 8.5%–12% of the draws, C1 dies out.", scenarios: ["a", "b"]},
    {text: dies(5, "C2"), scenarios: ["a"]}
  ]);
});
