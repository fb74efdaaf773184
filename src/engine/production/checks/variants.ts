import type {Sampling} from "../../assessment.js";
import {columnName, FitError, type Refit} from "../../model.js";
import type {ProductionFit} from "../fit/index.js";
import {pressesAgainstEdge} from "../fit/warnings.js";
import type {Observation, ProductionInput} from "../input.js";
import {stocksLeftUnmeasured} from "./measures.js";
import {staleRanges, widened} from "./ranges.js";

/** The checks compare medians, which need fewer draws than the ends of an interval do. */
const REFIT_DRAWS = 2000;

/** How far a range that has lost its estimate reaches each way. The second is for data that the first still confines. */
const REACHES = [30, 10_000];

/** A refit, with the stocks whose last measure it dropped, whose range it dropped, and whose range confines them. */
export type Variant = ProductionFit & {unmeasured: string[]; freed: string[]; confined: string[]};

/** Refits the base case with other observations. With `withheldYear`, it also predicts each series in that year. */
export type RefitWith = (observations: Observation[], withheldYear?: number) => Promise<Variant | FitError>;

export function refitter(input: ProductionInput, {seed}: Sampling, refit: Refit<ProductionInput>): RefitWith {
  return async (observations, withheldYear) => {
    const freed = staleRanges(input, observations);
    const unmeasured = stocksLeftUnmeasured(input, observations);

    async function within(reach: number): Promise<Variant> {
      const variant: ProductionInput = {
        ...input,
        stocks: input.stocks.map((stock) => (freed.includes(stock.name) ? widened(stock, reach) : stock)),
        observations,
        projections: undefined,
        advice: undefined,
        report: {
          abundance: withheldYear === undefined ? [] : [withheldYear],
          depletion: [input.years.present],
          catches: []
        }
      };
      const fit = (await refit(variant, {seed, draws: REFIT_DRAWS, method: "adaptive", brief: true})) as ProductionFit;
      const isConfined = (stock: string): boolean =>
        !unmeasured.includes(stock) &&
        fit.tables.priorUse.some(
          (row) => row.parameter === columnName(stock, "target") && pressesAgainstEdge(variant, row)
        );
      return {...fit, unmeasured, freed, confined: input.stocks.map(({name}) => name).filter(isConfined)};
    }

    try {
      const first = await within(REACHES[0]);
      return first.confined.some((stock) => freed.includes(stock)) ? await within(REACHES[1]) : first;
    } catch (error) {
      if (error instanceof FitError) return error;
      throw error;
    }
  };
}

/** How many independent draws a fit's own are worth: the importance sample and the resampling each add variance. */
export function worthOf({diagnostics, draws}: ProductionFit, mostDraws = Infinity): number {
  return 1 / (1 / diagnostics.effectiveSampleSize + 1 / Math.min(mostDraws, Object.values(draws)[0].length));
}
