import {deviation, mean, quantile, range} from "d3";
import * as fc from "fast-check";
import {describe, expect, it} from "vitest";
import {solveInPlace} from "../../../src/engine/statistics/linear.js";
import {normalCdf, normalQuantile} from "../../../src/engine/statistics/normal.js";
import {orderStatistics} from "../../../src/engine/statistics/order-statistics.js";
import {cumulativeDistance, powerScalingSensitivities} from "../../../src/engine/statistics/power-scaling.js";
import {quantiles} from "../../../src/engine/statistics/quantile.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {summarise} from "../../../src/engine/statistics/summary.js";
import {weightedQuantiles} from "../../../src/engine/statistics/weighted-quantile.js";

const normalScores = (count: number) => Float64Array.from(range(count), (i) => normalQuantile((i + 0.5) / count));

describe("quantiles", () => {
  it("equal those from sorting, with ties and far outliers", async () => {
    const value = fc.oneof(
      fc.double({min: -1e200, max: 1e200, noNaN: true}),
      fc.integer({min: 0, max: 3}),
      fc.double({min: 0, max: 1e-300, noNaN: true})
    );
    await fc.assert(
      fc.property(
        fc.array(value, {minLength: 1, maxLength: 400, size: "max"}),
        fc.double({min: 0, max: 1, noNaN: true}),
        (values, p) => {
          const wanted = quantile(values, p)!;
          expect(Math.abs(quantiles(values, [p])[0] - wanted)).toBeLessThanOrEqual(1e-12 * Math.abs(wanted));
        }
      ),
      {seed: 1}
    );
  });

  it.each<[string, (score: number, i: number) => number]>([
    ["a skew over many orders of magnitude", (score) => Math.exp(30 * score)],
    ["nearly all the same", (score, i) => (i % 997 === 1 ? score : 1)],
    ["a few that are infinite", (score, i) => (i % 50 === 0 ? Infinity : score)],
    ["values one rounding error apart", (_, i) => 1 + (i % 3) * Number.EPSILON]
  ])("of a large sample equal those from sorting, with %s", (_, valueAt) => {
    const scores = normalScores(10_001);
    const values = scores.map((_, i) => valueAt(scores[(i * 3779) % scores.length], i));
    const ranks = [10_000, 0, 5000, 5, 2500, 5000, 9375];
    const sorted = values.toSorted();
    expect(orderStatistics(values, ranks)).toEqual(ranks.map((rank) => sorted[rank]));
  });

  it.each([3, 5000])("refuse a NaN among %d values", (count) => {
    for (const place of [0, 1, count - 1])
      expect(() => quantiles(normalScores(count).with(place, NaN), [0.5])).toThrow(/not a number/);
  });

  it("of a mixture follow its shares", () => {
    const [low, high] = [0, 1000].map((start) => Float64Array.from(range(start + 1, start + 101)));
    expect(weightedQuantiles([low, high], [0.25, 0.75], [0.125, 0.625])).toEqual([50, 1050]);
  });
});

it("the error of a normal sample's median is √(π/2n)", () => {
  expect(summarise("", "x", normalScores(10_000), 2500).estimateError).toBeCloseTo(Math.sqrt(Math.PI / 2 / 2500), 4);
});

it("neighbouring seeds and streams start independently, and normals are standard", () => {
  for (const make of [
    (i: number) => createRandom(i),
    (i: number) => createRandom(1, i),
    (i: number) => createRandom(i * 2 ** 32)
  ]) {
    const firsts = range(4000).map((i) => make(i).normal());
    expect(Math.abs(mean(firsts)!)).toBeLessThan(0.06);
    expect(Math.abs(deviation(firsts)! - 1)).toBeLessThan(0.05);
    expect(Math.abs(mean(firsts, (value, i) => value * firsts.at(i - 1)!)!)).toBeLessThan(0.06);
  }
});

it("a linear system is solved when it needs pivoting, and refused when singular", () => {
  const system = Float64Array.of(0, 2, 1, 7, 1, 0, 1, 4, 3, 1, 0, 5);
  expect(solveInPlace(system, 3)).toBe(true);
  [system[3], system[7], system[11]].forEach((value, i) => expect(value).toBeCloseTo(i + 1, 12));
  expect(solveInPlace(Float64Array.of(1, 2, 3, 2, 4, 5), 2)).toBe(false);
});

describe("power-scaling", () => {
  /** The distance between a standard normal and another normal, by quadrature over the range of the sample. */
  function distanceByQuadrature(centre: number, sd: number, reach: number) {
    const each = [1, -1].map((side) => {
      let [divergence, bound] = [0, 0];
      for (const x of range(-reach, reach, 0.001)) {
        const [p, q] = [normalCdf(side * x), normalCdf((side * (x - centre)) / sd)];
        divergence += p * Math.log2((2 * p) / (p + q)) + q * Math.log2((2 * q) / (p + q));
        bound += p + q;
      }
      return Math.sqrt(divergence / bound);
    });
    return Math.max(...each);
  }

  it("matches the exact posteriors of a normal prior and likelihood", () => {
    // The prior is N(−2, 2) and the likelihood N(2, 2), in means and variances, so the posterior is standard normal.
    const values = normalScores(20_000);
    const [found] = powerScalingSensitivities(values.toReversed(), [
      values.toReversed().map((x) => -((x + 2) ** 2) / 4)
    ]);
    const exact = [0.99, 1.01].map((power) => {
      const precision = (power + 1) / 2;
      return (
        distanceByQuadrature((1 - power) / precision, precision ** -0.5, values.at(-1)!) / Math.abs(Math.log2(power))
      );
    });
    expect(found / mean(exact)!).toBeCloseTo(1, 2);
  });

  it("finds nothing in a flat prior", () => {
    expect(cumulativeDistance(normalScores(1000), new Float64Array(1000).fill(1))).toBeLessThan(1e-7);
  });
});
