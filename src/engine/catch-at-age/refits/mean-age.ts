import {totalOf} from "../../statistics/arrays.js";
import {overdispersions, sampleVariances} from "../overdispersion.js";
import type {StockFit} from "../point-fit.js";
import {firstCell} from "../projection.js";
import {type Curve, type Stock, weightOfCurve} from "../stock.js";
import {CHANCE_IN_ERRORS, LEAST_MOVE} from "./refit.js";

/**
 * An estimated curve as one number: the mean age of the whales that it selects from the full fit's stock, in the years
 * of its samples. Unlike age50, that is identified even where the curve is a step or never levels off.
 */
export class MeanAge {
  readonly full: number;

  private constructor(
    private readonly fit: StockFit,
    private readonly index: number,
    readonly curve: Extract<Curve, {name: string}>,
    private readonly variances: number[]
  ) {
    this.full = this.in(fit);
  }

  static ofCurves(fit: StockFit): MeanAge[] {
    const variances = sampleVariances(fit.stock, overdispersions(fit.likelihood));
    return fit.stock.curves.flatMap((curve, index) => (curve.fixed ? [] : new MeanAge(fit, index, curve, variances)));
  }

  /** The share of the curve's ages, by weight, that a part of the data keeps. */
  shareIn(part: Stock): number {
    return weightOfCurve(part, this.index) / weightOfCurve(this.fit.stock, this.index);
  }

  in({likelihood}: StockFit): number {
    return this.under(likelihood.curves[this.index].value);
  }

  /** The relative move that is flagged, for the mean over these parts of the data. Each must keep some of its ages. */
  limit(parts: Stock[]): number {
    const {stock, likelihood} = this.fit;
    const shareOf = (part: Stock, sample: number): number =>
      part.samples[sample].weight / weightOfCurve(part, this.index);
    // A fitted mean varies no more than the samples' own, whose move is a weighted sum of the whales' ages.
    const variance = totalOf(
      this.samples().map((sample) => {
        const coefficient = totalOf(parts.map((part) => shareOf(part, sample))) / parts.length - shareOf(stock, sample);
        const {spread} = this.moments(likelihood.curves[this.index].value, sample);
        return coefficient ** 2 * stock.samples[sample].size * this.variances[sample] * spread;
      })
    );
    return Math.max(LEAST_MOVE, (CHANCE_IN_ERRORS * Math.sqrt(variance)) / this.full);
  }

  /** The largest relative move that a curve allows: to one that takes every age alike, or only the oldest. */
  reach(): number {
    const {ages} = this.fit.stock;
    return Math.max(1 - this.under(new Float64Array(ages).fill(1)) / this.full, (ages - 1) / this.full - 1);
  }

  private samples(): number[] {
    return this.fit.stock.samples.flatMap(({curve, weight}, place) =>
      curve === this.index && weight > 0 ? place : []
    );
  }

  private under(selected: Float64Array): number {
    const {stock} = this.fit;
    const years = this.samples().map((sample) => {
      const {weight, size} = stock.samples[sample];
      return weight * size * this.moments(selected, sample).mean;
    });
    return totalOf(years) / weightOfCurve(stock, this.index);
  }

  private moments(selected: Float64Array, sample: number): {mean: number; spread: number} {
    const {stock, likelihood} = this.fit;
    const first = firstCell(stock.samples[sample].row, stock.ages);
    const whales = selected.map((share, age) => share * likelihood.projection.numbers[first + 2 * age]);
    const mean = totalOf(whales.map((count, age) => count * age)) / totalOf(whales);
    return {mean, spread: totalOf(whales.map((count, age) => count * (age - mean) ** 2)) / totalOf(whales)};
  }
}
