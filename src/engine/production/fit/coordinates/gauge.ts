import {LEAST_PROBABILITY} from "../../../priors/index.js";
import type {Batch} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import type {Gauge} from "../../../sampling/straightened.js";
import {allDraws} from "../../projection/draws.js";
import type {Projector} from "../../projection/projector.js";
import {abundancesIn, type Aim, placeOf, Probe, valuesAt} from "./probe.js";

/** In ln N. A narrower scale would crowd a deep bottleneck into its far tail. */
const LEAST_SCALE = 0.7;

/** Reads ln N of a stock that shares no catch with another. */
export function abundanceGauge(projector: Projector, survey: PriorSurvey, aim: Aim): Gauge {
  const {plan} = projector;
  const {coordinate} = aim;
  const {quantile} = plan.parameters[coordinate].distribution;
  const abundances = abundancesIn(projector, survey.records, aim);
  const {centre, scale} = placeOf(abundances);
  const probe = new Probe(plan, [aim]);
  probe.learn(probe.run(valuesAt(plan, survey.probabilities), [...abundances.keys()], Infinity));
  return {
    coordinate,
    centre,
    scale: Math.max(LEAST_SCALE, scale),
    get effort() {
      return probe.effort;
    },
    readerOf(probabilities) {
      const values = valuesAt(plan, probabilities);
      function run(draws: number[], trial: (i: number) => number): Batch {
        draws.forEach((draw, i) => (values[draw * plan.parameters.length + coordinate] = trial(i)));
        return probe.run(values, draws);
      }
      if (!plan.stocks[aim.stock].K) return (draws, trials) => run(draws, (i) => quantile(trials[i])).logLikelihoods;
      // One whole run, at the largest K, works out all that does not depend on K.
      const largest = quantile(1 - LEAST_PROBABILITY);
      const batch = run([...allDraws(values.length / plan.parameters.length)], () => largest);
      return (draws, trials) => probe.rerun(batch, draws, trials.map(quantile));
    }
  };
}
