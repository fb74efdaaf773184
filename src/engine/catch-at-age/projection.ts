import {buildKernel, type Kernel} from "./kernel.js";
import type {Selectivity} from "./selectivity.js";
import type {Stock} from "./stock.js";

/** Where a row's age 0 lies in a projection's arrays. The sexes alternate, so each later age is two places on. */
export function firstCell(row: number, ages: number): number {
  return (row - (row % 2)) * ages + (row % 2);
}

/** A stock's history from the unfished state, and the derivatives of −ln L back through it. */
export class Projection {
  /** At the start of the year, and the share that escapes the year's catches. See `firstCell`. */
  readonly numbers: Float64Array;
  readonly escape: Float64Array;
  /** For the likelihood's direct derivatives by `numbers`. Each projection clears it. */
  readonly byNumbers: Float64Array;
  /** By year. */
  readonly matureFemales: Float64Array;
  /** For each of the stock's catches: Σ selectivity × numbers. */
  readonly available: Float64Array;
  private readonly kernel: Kernel;
  /** Each fishery's curves for males and for females. */
  private readonly pairs: number[][];
  private readonly fisheryOfCurve: Int32Array;

  constructor(private readonly stock: Stock) {
    const {curves, years, catches} = stock;
    const pairs = curves.map(({period, region}, index) =>
      ["male", "female"].map((sex) => {
        const found = curves.findIndex(
          (other) => other.period === period && other.region === region && other.sex === sex
        );
        return found < 0 ? index : found;
      })
    );
    this.pairs = pairs.filter(([male], index) => male === index);
    this.fisheryOfCurve = Int32Array.from(pairs, ([male]) => this.pairs.indexOf(pairs[male]));
    const fisheries = this.pairs.map(([male]) => ({
      catches: new Float64Array(2 * years),
      isEstimated: !curves[male].fixed
    }));
    for (let row = 0; row < 2 * years; row++) {
      for (let taken = catches.start[row]; taken < catches.start[row + 1]; taken++)
        fisheries[this.fisheryOfCurve[catches.curve[taken]]].catches[row] = catches.value[taken];
    }
    this.kernel = buildKernel(stock, fisheries);
    ({numbers: this.numbers, escape: this.escape, byNumbers: this.byNumbers} = this.kernel);
    this.matureFemales = new Float64Array(years);
    this.available = new Float64Array(catches.value.length);
  }

  project(K: number, curves: Selectivity[]): void {
    const {kernel, pairs, matureFemales, available, fisheryOfCurve} = this;
    const {ages, years, catches} = this.stock;
    for (let fishery = 0; fishery < pairs.length; fishery++) {
      const {selected} = kernel.fisheries[fishery];
      for (let sex = 0; sex < 2; sex++) {
        const {value} = curves[pairs[fishery][sex]];
        for (let age = 0; age < ages; age++) selected[2 * age + sex] = value[age];
      }
    }
    kernel.K[0] = kernel.K[1] = K;
    kernel.project();
    this.byNumbers.fill(0);
    for (let year = 0; year < years; year++) matureFemales[year] = kernel.matureFemales[2 * year];
    for (let row = 0; row < 2 * years; row++) {
      for (let taken = catches.start[row]; taken < catches.start[row + 1]; taken++)
        available[taken] = kernel.fisheries[fisheryOfCurve[catches.curve[taken]]].available[row];
    }
  }

  /** Adds what passes through the dynamics to each curve's derivatives by age, and returns the derivative by ln K. */
  propagate(bySelectivity: Float64Array[]): number {
    const {kernel, pairs} = this;
    kernel.propagate();
    for (let fishery = 0; fishery < pairs.length; fishery++) {
      const {bySelected} = kernel.fisheries[fishery];
      for (let cell = 0; cell < bySelected.length; cell++) {
        bySelectivity[pairs[fishery][cell % 2]][cell >> 1] += bySelected[cell];
        bySelected[cell] = 0;
      }
    }
    return kernel.byLogK[0] + kernel.byLogK[1];
  }
}
