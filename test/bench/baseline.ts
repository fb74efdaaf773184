import type {ProductionInput} from "../../src/engine/production/input.js";

/** The catch in each year of a model of one stock. */
export function yearlyCatches({years, catches}: ProductionInput): Float64Array {
  const taken = new Float64Array(years.last - years.first + 1);
  for (const {year, value} of catches.flatMap(({rows}) => rows)) taken[year - years.first] += value;
  return taken;
}

/**
 * The papers' recipe for one stock with one estimate and one index: draws from the prior, bisection for K, `Math.pow`
 * and one thread. It returns the effective sample size, and the weighted mean of K as a check on the comparison.
 */
export function baselineFit(input: ProductionInput, count: number): {effectiveSize: number; meanK: number} {
  const {first, last} = input.years;
  const [{r: growth, mu: compensation, minAbundance}] = input.stocks;
  const [absolute, index] = input.observations;
  if (
    absolute.type !== "absolute" ||
    index.type !== "index" ||
    compensation.kind !== "fixed" ||
    growth.kind !== "prior" ||
    growth.prior.kind !== "uniform"
  ) {
    throw new Error("The baseline fits only a uniform r to one estimate and one index.");
  }
  const [lowestR, highestR] = growth.prior.parameters;
  const [{year, value, cv}] = absolute.rows;
  const mu = compensation.value;
  const catches = yearlyCatches(input);

  function project(r: number, K: number, until: number): number[] {
    const N = [K];
    for (let y = 0; y < until - first; y++) {
      const next = N[y] + r * N[y] * (1 - Math.pow(N[y] / K, mu)) - catches[y];
      if (next <= 0) break;
      N.push(next);
    }
    return N;
  }

  let [sum, squares, weightedK] = [0, 0, 0];
  for (let draw = 0; draw < count; draw++) {
    const r = lowestR + (highestR - lowestR) * Math.random();
    const target = value * Math.exp(cv * (8 * Math.random() - 4));
    let [low, high] = [0, 1e5];
    while (high - low > 1e-8 * high) {
      const middle = (low + high) / 2;
      if (project(r, middle, year)[year - first] > target) high = middle;
      else low = middle;
    }
    const N = project(r, high, last);
    if (Math.min(...N) < minAbundance) continue;
    const errors = index.rows.map((row) => Math.log(row.value / N[row.year - first]));
    const logQ = errors.reduce((a, b) => a + b) / errors.length;
    const sigma = Math.sqrt(errors.reduce((total, e) => total + (e - logQ) ** 2, 0) / errors.length);
    const weight = Math.exp(
      -(Math.log(value / N[year - first]) ** 2) / (2 * cv * cv) - errors.length * Math.log(sigma)
    );
    sum += weight;
    squares += weight * weight;
    weightedK += weight * high;
  }
  return {effectiveSize: (sum * sum) / squares, meanK: weightedK / sum};
}
