import {totalOf} from "../statistics/arrays.js";
import type {Sex} from "./input.js";
import {type Likelihood, logCoefficients} from "./likelihood.js";
import {firstCell} from "./projection.js";
import {FEMALE, MALE, parameterNames, reportedValue, type Stock} from "./stock.js";

/** The age samples of one region and sex, as places in the stock's samples. */
export interface SampleGroup {
  region: string;
  sex: Sex;
  samples: number[];
}

/** All that is reported of one set of parameters, be they the fit's or a replicate's. */
export type Quantities = {
  /** In the order of `names`. */
  summary: Float64Array;
  /** By year. */
  matureFemales: Float64Array;
  total: Float64Array;
  depletion: Float64Array;
  /** By curve, then age. */
  selectivity: Float64Array;
};

/** Reads the reported quantities off a likelihood of the stock's real data. */
export class QuantityReader {
  readonly names: {stock: string; quantity: string}[];
  readonly groups: SampleGroup[];
  private readonly coefficients: number[];
  private readonly agedYears: number;
  /** Each sex in each year that has an age sample, with each region's curve. A sex with no curve tells nothing. */
  private readonly agedRows: {row: number; curves: (number | undefined)[]}[];

  constructor(private readonly stock: Stock) {
    const {regions, samples, firstYear} = stock;
    const sexes = ["male", "female"] as const;
    this.groups = regions
      .flatMap((region) =>
        sexes.map((sex) => ({
          region,
          sex,
          samples: samples.flatMap((sample, index) => (sample.region === region && sample.sex === sex ? [index] : []))
        }))
      )
      .filter((group) => group.samples.length > 0);
    this.names = [
      ...parameterNames(stock),
      ...(samples.length > 0 ? [{stock: stock.name, quantity: "missing-share"}] : []),
      {stock: stock.name, quantity: "nll:mature-females"},
      ...this.groups.map(({region, sex}) => ({stock: "", quantity: `nll:ages:${region}:${sex}`}))
    ];
    this.coefficients = logCoefficients(stock);
    const years = [...new Set(samples.map(({year}) => year))];
    this.agedYears = years.length;
    this.agedRows = years
      .flatMap((year) =>
        sexes.map((sex) => ({
          row: 2 * (year - firstYear) + (sex === "male" ? MALE : FEMALE),
          curves: regions.map((region) => stock.curveAt(year, region, sex))
        }))
      )
      .filter(({curves}) => curves.some((curve) => curve !== undefined));
  }

  /** Leaves `likelihood` evaluated at `parameters`. */
  read(likelihood: Likelihood, parameters: Float64Array): Quantities {
    likelihood.evaluate(parameters);
    const {ages, years} = this.stock;
    const {numbers, matureFemales} = likelihood.projection;
    const total = new Float64Array(years);
    for (let year = 0; year < years; year++) {
      let sum = 0;
      for (let cell = 2 * year * ages; cell < 2 * (year + 1) * ages; cell++) sum += numbers[cell];
      total[year] = sum;
    }
    const selectivity = new Float64Array(likelihood.curves.length * ages);
    likelihood.curves.forEach(({value}, curve) => selectivity.set(value, curve * ages));
    return {
      summary: Float64Array.of(
        ...parameters.map((value, index) => reportedValue(index, value)),
        ...(this.groups.length > 0 ? [this.missingShare(likelihood)] : []),
        likelihood.matureFemalesTerm,
        ...this.groups.map(({samples}) => totalOf(samples.map((i) => likelihood.ageTerms[i] - this.coefficients[i])))
      ),
      matureFemales: matureFemales.slice(),
      total,
      depletion: matureFemales.map((mature) => mature / matureFemales[0]),
      selectivity
    };
  }

  missingShare(likelihood: Likelihood): number {
    const {whales, seen} = this.standing(likelihood);
    return 1 - totalOf(seen) / totalOf(whales);
  }

  /** By age, for one of the stock's regions or for any: see `StandingRow`. */
  standing({projection, curves}: Likelihood, region?: number): {whales: Float64Array; seen: Float64Array} {
    const {ages} = this.stock;
    const [whales, seen] = [new Float64Array(ages), new Float64Array(ages)];
    for (const aged of this.agedRows) {
      const own = region === undefined ? aged.curves : [aged.curves[region]];
      for (let age = 0; age < ages; age++) {
        let highest = 0;
        for (const curve of own) if (curve !== undefined) highest = Math.max(highest, curves[curve].value[age]);
        const share = projection.numbers[firstCell(aged.row, ages) + 2 * age] / this.agedYears;
        whales[age] += share;
        seen[age] += share * highest;
      }
    }
    return {whales, seen};
  }
}

/** Adds up a group's rows of a table that is by sample and then age. */
export function poolSamples(cells: Float64Array, {samples}: SampleGroup, ages: number): Float64Array {
  const pooled = new Float64Array(ages);
  for (const sample of samples) for (let age = 0; age < ages; age++) pooled[age] += cells[sample * ages + age];
  return pooled;
}
