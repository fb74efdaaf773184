import {clamp, type Distribution} from "../../../priors/distribution.js";
import {LEAST_PROBABILITY} from "../../../priors/index.js";
import {type Batch, evaluateSome, type Posterior} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import {logPriorDensity} from "../../../sampling/probit.js";
import {rowsAt} from "../../../statistics/arrays.js";
import {normalQuantile} from "../../../statistics/normal.js";
import type {ProductionPosterior} from "../../posterior/index.js";
import {abundancesIn, type Swap, placeOf, Submodel, valuesAt} from "./submodel.js";

/** Of the normal distribution from which ln N is drawn: wide enough to reach a deep bottleneck. */
export const LEAST_SD = 2.5;
/** The step in ln N that gives a slope. It is a thousand times the solver's tolerance. */
const NUDGE = 1e-3;
/** The relative step in K that gives its prior's density. */
const DENSITY_STEP = 1e-5;
/** A K that comes back this close is the one that was sent. */
const SAME_K = 1e-3;

/**
 * The same posterior and evidence, with stocks that share catches drawn as the backwards method draws them: by their
 * abundances, with all their K's solved together. The weight is p(K)·|∂K/∂N|.
 *
 * That determinant is a tiny difference of large numbers. So it is taken as a product of slopes: each stock's K by its
 * own N, with the K's of earlier stocks and the N's of later ones held.
 */
export class JointlySolved implements Posterior {
  readonly dimension: number;
  readonly width: number;
  /** Whether the abundances of the prior's draws lead back to their own K's. If not, some K's would never be drawn. */
  readonly isOneToOne: boolean;
  private readonly swaps: (Swap & {centre: number; sd: number; prior: Distribution})[];
  /** The i-th solves the K's from the i-th on. */
  private readonly submodels: Submodel[];
  private latest: Batch[] = [];

  constructor(
    private readonly posterior: ProductionPosterior,
    survey: PriorSurvey,
    swaps: Swap[]
  ) {
    const {plan, projector, dimension, width} = posterior;
    this.dimension = dimension;
    this.width = width;
    this.submodels = swaps.map((_, i) => new Submodel(plan, swaps, swaps.slice(i)));
    const abundances = swaps.map((swap) => abundancesIn(projector, survey.records, swap));
    this.swaps = swaps.map((swap, i) => {
      const {centre, scale} = placeOf(abundances[i]);
      return {...swap, centre, sd: Math.max(LEAST_SD, 2 * scale), prior: plan.parameters[swap.coordinate].distribution};
    });

    const draws = [...abundances[0].keys()];
    const sent = valuesAt(plan, rowsAt(survey.probabilities, dimension, draws));
    const values = sent.slice();
    swaps.forEach(({coordinate}, i) =>
      draws.forEach((draw) => (values[draw * dimension + coordinate] = abundances[i][draw]))
    );
    const back = this.submodels[0].run(values, draws);
    this.isOneToOne = swaps.every(({stock, coordinate}) =>
      draws.every(
        (draw) =>
          Math.abs(this.submodels[0].capacity(back, draw, stock) / sent[draw * dimension + coordinate] - 1) < SAME_K
      )
    );
  }

  get effort(): number {
    return this.submodels.reduce((sum, {effort}) => sum + effort, this.posterior.effort);
  }

  evaluate(drawn: Float64Array, count: number, priorCount: number): Batch {
    const {dimension, swaps, submodels} = this;
    const values = valuesAt(this.posterior.plan, drawn);
    const probabilities = drawn.slice();
    const logJacobians = new Float64Array(count);
    const score = new Float64Array(1);
    let draws = [...logJacobians.keys()];
    for (const {coordinate, centre, sd} of swaps) {
      for (const draw of draws) {
        score[0] = normalQuantile(drawn[draw * dimension + coordinate]);
        values[draw * dimension + coordinate] = Math.exp(centre + sd * score[0]);
        logJacobians[draw] += Math.log(sd) - logPriorDensity(score, 0, 1);
      }
    }

    const solved = submodels[0].run(values, draws, priorCount);
    const K = (draw: number, stock: number): number => submodels[0].capacity(solved, draw, stock);
    draws = draws.filter((draw) => swaps.every(({stock, prior}) => densityOf(prior, K(draw, stock)) > 0));
    this.latest = swaps.map(({stock, coordinate, prior}, i) => {
      for (const draw of draws) values[draw * dimension + coordinate] *= Math.exp(NUDGE);
      const nudged = submodels[i].run(values, draws, priorCount);
      draws = draws.filter((draw, j) => {
        const own = (values[draw * dimension + coordinate] = K(draw, stock));
        const slope = Math.abs(submodels[i].capacity(nudged, j, stock) - own) / Math.expm1(NUDGE);
        probabilities[draw * dimension + coordinate] = clamp(prior.cdf(own), LEAST_PROBABILITY, 1 - LEAST_PROBABILITY);
        logJacobians[draw] += Math.log(slope * densityOf(prior, own));
        return slope > 0;
      });
      return nudged;
    });
    return evaluateSome(this.posterior, probabilities, draws, logJacobians, priorCount);
  }

  learn(batch: Batch): void {
    this.posterior.learn(batch);
    this.latest.forEach((own, i) => this.submodels[i].learn(own));
  }
}

export function densityOf({cdf, low, high}: Distribution, K: number): number {
  if (!(K > low && K < high)) return 0;
  const [from, to] = [Math.max(low, K * (1 - DENSITY_STEP)), Math.min(high, K * (1 + DENSITY_STEP))];
  return (cdf(to) - cdf(from)) / (to - from);
}
