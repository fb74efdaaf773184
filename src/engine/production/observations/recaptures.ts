import type {RecapturesObservation} from "../input.js";
import {COUNT_DISCREPANCY, countPrecision, drawCounts, freemanTukey, pearsonResidual} from "./counts.js";
import {rowsUntil} from "./rows.js";
import type {Likelihood, ObservationType} from "./type.js";

export const recaptures: ObservationType<RecapturesObservation> = {
  likelihood,
  until({captures, examined, ...rest}, year) {
    const kept = (counts: RecapturesObservation["captures"]) => counts.filter((row) => row.year <= year);
    return rowsUntil({...rest, captures: kept(captures), ...(examined && {examined: kept(examined)})}, year, 1);
  },
  // With no whale seen twice, the data only say that there are many.
  setsScale: ({rows}) => rows.some(({count}) => count > 0),
  signature: ({rows, captures, examined = captures}) => [rows, captures, examined]
};

/** Σ m − seen·ln m, where m = captures(y)·examined(y′)·e^(−M(y′−y)) / N(y′). */
function likelihood({captures, examined = captures, markedIn, rows, mortality}: RecapturesObservation): Likelihood {
  const [marked, searched] = [captures, examined].map((each) => new Map(each.map(({year, count}) => [year, count])));
  const years = [...new Set(rows.map(({year}) => year))].sort((a, b) => a - b);
  // Cells of one recapture year share their N, and so one logarithm, unless their whales were marked elsewhere.
  const readings =
    markedIn === undefined ? years.map((year) => ({year, released: NaN})) : rows.toSorted((a, b) => a.year - b.year);
  const cells = rows.map((row) => ({
    point: years.indexOf(row.year),
    reading: markedIn === undefined ? years.indexOf(row.year) : readings.indexOf(row),
    count: row.count,
    pairs: marked.get(row.released)! * searched.get(row.year)! * Math.exp(-mortality * (row.year - row.released))
  }));
  const counts = cells.map(({count}) => count);

  function totals(values: number[], by: "point" | "reading"): number[] {
    const sums = (by === "point" ? years : readings).map(() => 0);
    cells.forEach((cell, i) => (sums[cell[by]] += values[i]));
    return sums;
  }
  const byYear = (values: number[]): number[] => totals(values, "point");

  const [seen, pairs] = [counts, cells.map((cell) => cell.pairs)].map((values) => totals(values, "reading"));
  const constant = cells.reduce((sum, cell) => sum - (cell.count > 0 ? cell.count * Math.log(cell.pairs) : 0), 0);

  return {
    years: readings.map(({year}) => year),
    ...(markedIn !== undefined && {marking: {place: markedIn, years: readings.map(({released}) => released)}}),
    settings: [],
    negativeLogLikelihood(abundance) {
      let sum = constant;
      for (let i = 0; i < seen.length; i++)
        sum += pairs[i] / abundance[i] + (seen[i] > 0 ? seen[i] * Math.log(abundance[i]) : 0);
      return sum;
    },
    normal: {
      fit(abundance, _settings, residuals, variances) {
        for (let i = 0; i < seen.length; i++) {
          const mean = pairs[i] / abundance[i];
          variances[i] = 1 / countPrecision(seen[i], mean);
          residuals[i] = (mean - seen[i]) * variances[i];
        }
      }
    },
    points: cumulative(byYear(counts)).map((observed, i) => ({year: years[i], observed, low: null, high: null})),
    discrepancy: COUNT_DISCREPANCY,
    predict(abundance, _settings, random) {
      const means = cells.map((cell) => cell.pairs / abundance[cell.reading]);
      const replicate = drawCounts(means, random);
      const expected = byYear(means);
      return {
        expected: cumulative(expected),
        replicate: cumulative(byYear(replicate)),
        residuals: byYear(counts).map((count, i) => pearsonResidual(count, expected[i])),
        observedDiscrepancy: freemanTukey(counts, means),
        replicateDiscrepancy: freemanTukey(replicate, means)
      };
    }
  };
}

function cumulative(values: number[]): number[] {
  let sum = 0;
  return values.map((value) => (sum += value));
}
