import type {Sampling} from "../../assessment.js";
import {FitError, type Refit} from "../../model.js";
import type {ProductionFit} from "../fit.js";
import type {Observation, ProductionInput} from "../input.js";
import {typeOf} from "../observations/index.js";

/** The checks compare medians, which need fewer draws than the ends of an interval do. */
const REFIT_DRAWS = 2000;

/** Refits the base case with other observations. The priors stay as they are, targets' ranges included. */
export type RefitWith = (observations: Observation[]) => Promise<ProductionFit | FitError>;

export function refitter(input: ProductionInput, {seed}: Sampling, refit: Refit<ProductionInput>): RefitWith {
  return async (observations) => {
    try {
      const variant = {
        ...input,
        observations,
        projections: undefined,
        report: {abundance: [], depletion: [input.years.present], catches: []}
      };
      return (await refit(variant, {seed, draws: REFIT_DRAWS, method: "adaptive", brief: true})) as ProductionFit;
    } catch (error) {
      if (error instanceof FitError) return error;
      throw error;
    }
  };
}

export function usedObservations({observations}: ProductionInput): Observation[] {
  return observations.filter(({weight}) => weight > 0);
}

/** The stocks whose numbers the input measures, but `observations` do not. */
export function stocksLeftUnmeasured(input: ProductionInput, observations: Observation[]): string[] {
  const stockOf = (name: string): string[] =>
    input.stocks
      .filter((stock) => stock.name === name || stock.parts.some((part) => part.name === name))
      .map((stock) => stock.name);
  const stocksIn = (name: string): string[] =>
    input.pools
      .find((pool) => pool.name === name)
      ?.members.flatMap(({of, weight}) => (weight.kind === "fixed" && weight.value === 0 ? [] : stockOf(of))) ??
    stockOf(name);
  const measured = (by: Observation[]): string[] =>
    by.filter((each) => typeOf(each).setsScale(each)).flatMap(({of}) => stocksIn(of));
  const still = measured(observations);
  return [...new Set(measured(usedObservations(input)))].filter((stock) => !still.includes(stock));
}
