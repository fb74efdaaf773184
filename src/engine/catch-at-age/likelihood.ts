import gammaln from "@stdlib/math-base-special-gammaln";
import {firstCell, Projection} from "./projection.js";
import {createSelectivity, type Selectivity, setSelectivity} from "./selectivity.js";
import {FEMALE, type Observed, type Stock} from "./stock.js";

/** A stock's −ln L, less the multinomial coefficients. The fields describe the parameters that were last evaluated. */
export class Likelihood {
  readonly projection: Projection;
  readonly curves: Selectivity[];
  /** For each age sample, −weight × Σ count × ln(predicted share). */
  readonly ageTerms: Float64Array;
  matureFemalesTerm = 0;
  /** Both by curve, then age. The first holds the derivatives of −ln L. */
  private readonly bySelectivity: Float64Array[];
  private readonly countsByCurve: Float64Array[];

  constructor(
    readonly stock: Stock,
    readonly observed: Observed = stock.observed
  ) {
    this.projection = new Projection(stock);
    this.curves = stock.curves.map(({fixed}) => createSelectivity(stock.ages, fixed?.age50 ?? 0, fixed?.width ?? 1));
    this.ageTerms = new Float64Array(stock.samples.length);
    this.bySelectivity = stock.curves.map(() => new Float64Array(stock.ages));
    this.countsByCurve = stock.curves.map(() => new Float64Array(stock.ages));
  }

  /** Writes the exact gradient too, if given somewhere to put it. The value is not finite where the stock vanishes. */
  readonly evaluate = (parameters: Float64Array, gradient?: Float64Array): number => {
    const {stock, curves} = this;
    for (let index = 0; index < curves.length; index++) {
      const curve = stock.curves[index];
      if (!curve.fixed) setSelectivity(curves[index], parameters[curve.parameter], parameters[curve.parameter + 1]);
      this.bySelectivity[index].fill(0);
      this.countsByCurve[index].fill(0);
    }
    this.projection.project(Math.exp(parameters[0]), curves);
    const value = this.weighMatureFemales() + this.weighAges();
    if (gradient) this.differentiate(gradient);
    return value;
  };

  /** Writes a sample's predicted share at each age. */
  predictShares(sample: number, shares: Float64Array): void {
    const {ages, samples} = this.stock;
    const {row, curve} = samples[sample];
    let available = 0;
    for (let age = 0; age < ages; age++) {
      available += shares[age] =
        this.curves[curve].value[age] * this.projection.numbers[firstCell(row, ages) + 2 * age];
    }
    for (let age = 0; age < ages; age++) shares[age] /= available;
  }

  private weighMatureFemales(): number {
    const {ages, firstYear, matureFemales, life} = this.stock;
    let sum = 0;
    for (let index = 0; index < matureFemales.length; index++) {
      const {year, cv} = matureFemales[index];
      const predicted = this.projection.matureFemales[year - firstYear];
      const score = (Math.log(predicted) - this.observed.logMatureFemales[index]) / cv;
      const females = firstCell(2 * (year - firstYear) + FEMALE, ages);
      const slope = score / cv / predicted;
      for (let age = 1; age < ages; age++) this.projection.byNumbers[females + 2 * age] += slope * life.maturity[age];
      sum += (score * score) / 2;
    }
    return (this.matureFemalesTerm = sum);
  }

  private weighAges(): number {
    const {ages, samples} = this.stock;
    const {numbers, byNumbers} = this.projection;
    const {counts} = this.observed;
    let sum = 0;
    for (let sample = 0; sample < samples.length; sample++) {
      const {row, curve, size, weight} = samples[sample];
      const {value: selected, log: logSelected} = this.curves[curve];
      const bySelected = this.bySelectivity[curve];
      const pooled = this.countsByCurve[curve];
      const now = firstCell(row, ages);
      let available = 0;
      for (let age = 0; age < ages; age++) available += selected[age] * numbers[now + 2 * age];
      const byAvailable = (weight * size) / available;
      let term = 0;
      for (let age = 0; age < ages; age++) {
        byNumbers[now + 2 * age] += byAvailable * selected[age];
        bySelected[age] += byAvailable * numbers[now + 2 * age];
        const count = weight * counts[sample * ages + age];
        if (count === 0) continue;
        term -= count * (logSelected[age] + Math.log(numbers[now + 2 * age] / available));
        byNumbers[now + 2 * age] -= count / numbers[now + 2 * age];
        pooled[age] += count;
      }
      sum += this.ageTerms[sample] = term;
    }
    return sum;
  }

  private differentiate(gradient: Float64Array): void {
    const {stock, curves} = this;
    gradient[0] = this.projection.propagate(this.bySelectivity);
    for (let index = 0; index < curves.length; index++) {
      const curve = stock.curves[index];
      if (curve.fixed) continue;
      const {value, byAge50, byWidth} = curves[index];
      gradient[curve.parameter] = gradient[curve.parameter + 1] = 0;
      for (let age = 0; age < stock.ages; age++) {
        const byLog = this.bySelectivity[index][age] * value[age] - this.countsByCurve[index][age];
        gradient[curve.parameter] += byLog * byAge50[age];
        gradient[curve.parameter + 1] += byLog * byWidth[age];
      }
    }
  }
}

/** For each age sample, the log of its multinomial coefficient, times its weight. */
export function logCoefficients({ages, samples, observed}: Stock): number[] {
  return samples.map(
    ({size, weight}, sample) =>
      weight *
      observed.counts
        .subarray(sample * ages, (sample + 1) * ages)
        .reduce((sum, count) => sum - gammaln(count + 1), gammaln(size + 1))
  );
}
