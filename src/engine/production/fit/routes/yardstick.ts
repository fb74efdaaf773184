import {LEAST_PROBABILITY} from "../../../priors/index.js";
import type {Batch} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import type {Yardstick} from "../../../sampling/straightened.js";
import {allDraws} from "../../projection/draws.js";
import type {Projector} from "../../projection/projector.js";
import {abundancesIn, type Swap, placeOf, Submodel, valuesAt} from "./submodel.js";

/** In ln N. A narrower scale would crowd a deep bottleneck into its far tail. */
const LEAST_SCALE = 0.7;

/** Reads ln N of a stock that shares no catch with another. */
export function abundanceYardstick(projector: Projector, survey: PriorSurvey, swap: Swap): Yardstick {
  const {plan} = projector;
  const {coordinate} = swap;
  const {quantile} = plan.parameters[coordinate].distribution;
  const abundances = abundancesIn(projector, survey.records, swap);
  const {centre, scale} = placeOf(abundances);
  const submodel = new Submodel(plan, [swap]);
  submodel.learn(submodel.run(valuesAt(plan, survey.probabilities), [...abundances.keys()], Infinity));
  return {
    coordinate,
    centre,
    scale: Math.max(LEAST_SCALE, scale),
    get effort() {
      return submodel.effort;
    },
    readerOf(probabilities) {
      const values = valuesAt(plan, probabilities);
      function run(draws: number[], trial: (i: number) => number): Batch {
        draws.forEach((draw, i) => (values[draw * plan.parameters.length + coordinate] = trial(i)));
        return submodel.run(values, draws);
      }
      if (plan.stocks[swap.stock].K?.parameter !== coordinate)
        return (draws, trials) => run(draws, (i) => quantile(trials[i])).logLikelihoods;
      // One whole run, at the largest K, works out all that does not depend on K.
      const largest = quantile(1 - LEAST_PROBABILITY);
      const batch = run([...allDraws(values.length / plan.parameters.length)], () => largest);
      return (draws, trials) => submodel.rerun(batch, draws, trials.map(quantile));
    }
  };
}
