import type {Random} from "../statistics/random.js";
import type {Likelihood} from "./likelihood.js";
import type {Observed} from "./stock.js";

/** Makes data like a stock's own, from the parameters at which `likelihood` now stands. */
export function simulator(likelihood: Likelihood): (random: Random, into: Observed) => void {
  const {ages, samples, matureFemales, firstYear} = likelihood.stock;
  const cumulative = samples.map((_, sample) => {
    const shares = new Float64Array(ages);
    likelihood.predictShares(sample, shares);
    for (let age = 1; age < ages; age++) shares[age] += shares[age - 1];
    return shares;
  });
  const logMature = matureFemales.map(({year}) => Math.log(likelihood.projection.matureFemales[year - firstYear]));

  return (random, {counts, logMatureFemales}) => {
    counts.fill(0);
    for (let sample = 0; sample < samples.length; sample++) {
      const upTo = cumulative[sample];
      for (let whale = 0; whale < samples[sample].size; whale++) {
        const chance = random.uniform();
        let age = 0;
        while (age < ages - 1 && upTo[age] < chance) age++;
        counts[sample * ages + age]++;
      }
    }
    matureFemales.forEach(({cv}, index) => (logMatureFemales[index] = logMature[index] + cv * random.normal()));
  };
}
