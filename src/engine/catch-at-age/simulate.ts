import type {Random} from "../statistics/random.js";
import type {Likelihood} from "./likelihood.js";
import type {Observed} from "./stock.js";

/**
 * Makes data like a stock's own, from the parameters at which `likelihood` now stands. Ages are multinomial, or
 * Dirichlet-multinomial where `variances` gives a sample more than 1.
 */
export function simulator(likelihood: Likelihood, variances: number[] = []): (random: Random, into: Observed) => void {
  const {ages, samples, matureFemales, firstYear} = likelihood.stock;
  const cumulative = samples.map((_, sample) => {
    const shares = new Float64Array(ages);
    likelihood.predictShares(sample, shares);
    for (let age = 1; age < ages; age++) shares[age] += shares[age - 1];
    return shares;
  });
  // The Dirichlet's total, α, at which n whales have (n + α)/(1 + α) times a multinomial's variance.
  const concentrations = samples.map(({size}, sample) => {
    const factor = variances[sample] ?? 1;
    return factor > 1 ? Math.max(0, size - factor) / (factor - 1) : Infinity;
  });
  const drawn = new Int32Array(samples.reduce((most, {size}) => Math.max(most, Math.ceil(size)), 0));
  const logMature = matureFemales.map(({year}) => Math.log(likelihood.projection.matureFemales[year - firstYear]));

  return (random, {counts, logMatureFemales}) => {
    counts.fill(0);
    for (let sample = 0; sample < samples.length; sample++) {
      const upTo = cumulative[sample];
      const concentration = concentrations[sample];
      for (let whale = 0; whale < samples[sample].size; whale++) {
        // Pólya's urn: each whale may take the age of one before it.
        const copied = concentration < Infinity ? random.uniform() * (whale + concentration) : whale;
        let age = 0;
        if (copied < whale) age = drawn[Math.floor(copied)];
        else for (const chance = random.uniform(); age < ages - 1 && upTo[age] < chance;) age++;
        drawn[whale] = age;
        counts[sample * ages + age]++;
      }
    }
    matureFemales.forEach(({cv}, index) => (logMatureFemales[index] = logMature[index] + cv * random.normal()));
  };
}
