import {totalOf} from "../statistics/arrays.js";
import type {Likelihood} from "./likelihood.js";
import type {Overdispersion} from "./results.js";
import type {Stock} from "./stock.js";

/** Neighbouring ages are pooled until they expect this many whales, so that no rare age rules the statistic. */
const LEAST_EXPECTED = 2;
/** With fewer degrees of freedom, an estimate would be mostly noise. */
const LEAST_FREEDOM = 5;

/** `samples` are places among the stock's age samples, and `curve` among its curves. */
export type DispersedSamples = Overdispersion & {curve: number; samples: number[]};

/**
 * For the ages that each curve gives in each region: their variance as a multiple of a multinomial's. It is Pearson's
 * χ² for each degree of freedom, with each sample counting by its size and weight, as it does in the fit.
 */
export function overdispersions(likelihood: Likelihood): DispersedSamples[] {
  const {curves, regions, samples: all} = likelihood.stock;
  return curves.flatMap(({period, sex, fixed}, curve) =>
    regions.flatMap((region) => {
      const samples = all.flatMap((sample, i) =>
        sample.curve === curve && sample.region === region && sample.weight > 0 ? [i] : []
      );
      if (samples.length === 0) return [];
      const tested = samples.map((sample) => pearson(likelihood, sample)).filter(({freedom}) => freedom > 0);
      const cells = totalOf(tested.map(({freedom}) => freedom));
      const freedom = cells - (fixed ? 0 : 2);
      const mean =
        totalOf(tested.map(({share, chiSquare, freedom}) => (share * chiSquare) / freedom)) /
        totalOf(tested.map(({share}) => share));
      const estimate = freedom < LEAST_FREEDOM ? null : (mean * cells) / freedom;
      return [{period, region, sex, curve, samples, estimate, factor: Math.max(1, estimate ?? 1)}];
    })
  );
}

/**
 * For each age sample, the variance that intervals allow for, as a multiple of a multinomial's. A weight under 1 is
 * another way to say that whales are not independent, so it stands in for the overdispersion and does not add to it.
 */
export function sampleVariances({samples}: Stock, dispersed: DispersedSamples[]): number[] {
  return samples.map(({weight}, sample) =>
    weight > 0 ? Math.max(1 / weight, dispersed.find((each) => each.samples.includes(sample))!.factor) : 1
  );
}

function pearson(likelihood: Likelihood, sample: number): {share: number; chiSquare: number; freedom: number} {
  const {ages, samples, observed} = likelihood.stock;
  const {size, weight} = samples[sample];
  const share = weight * size;
  // One whale cannot vary more than a multinomial does.
  if (size < 2) return {share, chiSquare: 0, freedom: 0};
  const shares = new Float64Array(ages);
  likelihood.predictShares(sample, shares);
  const least = Math.min(LEAST_EXPECTED, size / 4);
  const pools = [{count: 0, expected: 0}];
  let left = size;
  for (let age = 0; age < ages; age++) {
    if (pools.at(-1)!.expected >= least && left >= least) pools.push({count: 0, expected: 0});
    const pool = pools.at(-1)!;
    pool.count += observed.counts[sample * ages + age];
    pool.expected += size * shares[age];
    left -= size * shares[age];
  }
  const chiSquare = totalOf(pools.map(({count, expected}) => (count - expected) ** 2 / expected));
  return {share, chiSquare, freedom: pools.length - 1};
}
