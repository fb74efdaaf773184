// The model as its equations read, with no thought for speed. It shares no code with the engine.
import {range, sum} from "d3";

export const SEXES = ["male", "female"];
const logistic = (age, {age50, width}) => 1 / (1 + Math.exp((age50 - age) / width));
const logFactorial = (n) => sum(range(1, n + 1), Math.log);

/** `curveOf(period, region, sex, year)` gives the age50 and width of an estimated period. */
export function plainProjection(input, stock, K, curveOf) {
  const {mortality, maturity, resilience, compensation, plusGroupSurvivalAge} = input.biology;
  const m = mortality.length - 1;
  const ages = range(m + 1);
  const S = mortality.map((M) => Math.exp(-M));
  const f = ages.map((a) => (a < maturity.firstAge ? 0 : logistic(a, maturity)));
  const perCalf = ages.map((a) => Math.exp(-sum(mortality.slice(0, a))) / (a === m ? 1 - S[m] : 1));
  const B = 2 / sum(ages, (a) => f[a] * perCalf[a]);
  const history = new Map();
  let N = {male: perCalf.map((n) => 0.5 * B * K * n), female: perCalf.map((n) => 0.5 * B * K * n)};
  for (const year of range(input.years.first, input.years.last + 1)) {
    const now = N;
    const period = input.selectivity.find(({years}) => years[0] <= year && year <= years[1]);
    const shares = (region, sex) => {
      const curve = period.estimate ? curveOf(period.name, region, sex, year) : period;
      const selected = ages.map((a) => logistic(a, curve) * now[sex][a]);
      const total = sum(selected);
      return selected.map((n) => n / total);
    };
    history.set(year, {numbers: now, mature: sum(ages, (a) => f[a] * now.female[a]), shares});
    const [male, female] = SEXES.map((sex) => {
      const taken = input.catches
        .filter((c) => c.year === year && c.sex === sex && c.value > 0 && stock.regions.includes(c.region))
        .map((c) => shares(c.region, sex).map((share) => share * c.value));
      const left = ages.map((a) => now[sex][a] - sum(taken, (byAge) => byAge[a]));
      return ages.map((a) => (a ? left[a - 1] * S[a - 1] : 0) + (a === m ? left[m] * S[plusGroupSurvivalAge ?? m] : 0));
    });
    const P = sum(ages, (a) => f[a] * female[a]);
    male[0] = female[0] = 0.5 * B * P * (1 + resilience * (1 - (P / K) ** compensation));
    N = {male, female};
  }
  return history;
}

export function plainNll(input, stock, K, curveOf) {
  const history = plainProjection(input, stock, K, curveOf);
  const abundance = stock.matureFemales.map((I) => (Math.log(I.estimate / history.get(I.year).mature) / I.cv) ** 2 / 2);
  const ages = input.ages
    .filter(({region}) => stock.regions.includes(region))
    .map(({year, region, sex, counts, weight = 1}) => {
      const q = history.get(year).shares(region, sex);
      return (
        weight * (sum(counts, (n, a) => (n ? logFactorial(n) - n * Math.log(q[a]) : 0)) - logFactorial(sum(counts)))
      );
    });
  return sum([...abundance, ...ages]);
}
