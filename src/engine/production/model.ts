import type {Model} from "../model.js";
import {roughFit} from "../rough-fit.js";
import {percent} from "../wording.js";
import {reviewProduction} from "./checks/review.js";
import {fitProduction, type ProductionFit} from "./fit/index.js";
import {type TabulatedFit, tabulateProduction} from "./fit/tabulate.js";
import type {ProductionInput} from "./input.js";
import {drawColumns} from "./outputs/quantities.js";
import {planOf} from "./planning/index.js";

export const productionModel: Model<ProductionInput> = {
  defaultDraws: 5000,
  fit: fitProduction,
  estimate: (input, seed) => roughFit(fitProduction, input, seed),
  resultNames: (input) => drawColumns(planOf(input), new Float64Array(0), input.advice).summarised,
  tabulate: tabulateProduction,
  review: (assessment, fits, refit) => reviewProduction(assessment, fits as TabulatedFit[], refit),
  describe({diagnostics}: ProductionFit) {
    const {effectiveSampleSize, proposals, paretoK, method, largestWeight, uniqueShare, rejections} = diagnostics;
    const rejected = rejections
      .filter(({priorShare}) => priorShare > 0)
      .map(({cause, subject, priorShare}) => `${percent(priorShare)} ${cause} ${subject}`.trim());
    return [
      `effective sample size ${Math.round(effectiveSampleSize)} of ${proposals}`,
      paretoK !== null && `Pareto k̂ ${paretoK.toFixed(2)}`,
      method === "sir" && `largest weight ${percent(largestWeight)}, unique resamples ${percent(uniqueShare)}`,
      rejected.length > 0 && `prior rejected: ${rejected.join(", ")}`
    ]
      .filter(Boolean)
      .join("; ");
  }
};
