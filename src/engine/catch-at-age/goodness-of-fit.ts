import {totalOf} from "../statistics/arrays.js";
import type {Random} from "../statistics/random.js";
import type {Likelihood} from "./likelihood.js";
import type {SampleGroup} from "./quantities.js";
import type {StockDiagnostics} from "./results.js";
import {simulator} from "./simulate.js";
import {weightOfCurve} from "./stock.js";

/**
 * How often multinomial ages, simulated from the fit, lie as far from it as the real ones. The bootstrap's replicates
 * cannot serve: they carry the overdispersion that this looks for.
 */
export function goodnessOfFit(
  likelihood: Likelihood,
  allGroups: SampleGroup[],
  draws: number,
  random: Random
): StockDiagnostics["goodnessOfFit"] {
  const {ages, samples, curves, observed} = likelihood.stock;
  const groups = allGroups.filter((group) => group.samples.some((sample) => samples[sample].weight > 0));
  const expected = new Float64Array(observed.counts.length);
  samples.forEach(({size}, sample) => {
    const own = expected.subarray(sample * ages, (sample + 1) * ages);
    likelihood.predictShares(sample, own);
    for (let age = 0; age < ages; age++) own[age] *= size;
  });

  function deviance(counts: Float64Array, group: SampleGroup): number {
    let half = 0;
    for (const sample of group.samples)
      for (let cell = sample * ages; cell < (sample + 1) * ages; cell++)
        if (counts[cell] > 0) half += counts[cell] * Math.log(counts[cell] / expected[cell]);
    return 2 * half;
  }

  const simulate = simulator(likelihood);
  const fresh = {counts: observed.counts.slice(), logMatureFemales: observed.logMatureFemales.slice()};
  const simulated = groups.map(() => new Float64Array(draws));
  for (let draw = 0; draw < draws; draw++) {
    simulate(random, fresh);
    groups.forEach((group, i) => (simulated[i][draw] = deviance(fresh.counts, group)));
  }

  const agedBy = curves.map((_, curve) => weightOfCurve(likelihood.stock, curve));
  return groups.map((group, i) => {
    const own = group.samples.map((sample) => samples[sample]);
    const real = deviance(observed.counts, group);
    // The simulated ages are not refitted. Like a χ², their deviance would lose 1 of mean and 2 of variance for each parameter.
    const parameters = totalOf(
      own.map(({curve, size, weight}) => (curves[curve].fixed ? 0 : (2 * weight * size) / agedBy[curve]))
    );
    const mean = totalOf(simulated[i]) / draws;
    const kept = Math.max(mean - parameters, mean / 2);
    const asFar = simulated[i].filter((value) => !(kept + (value - mean) * Math.sqrt(kept / mean) < real)).length;
    // The real data count as one more set, so that p is never zero.
    const p = (asFar + 1) / (draws + 1);
    return {region: group.region, sex: group.sex, aged: totalOf(own.map(({size}) => size)), deviance: real, p};
  });
}
