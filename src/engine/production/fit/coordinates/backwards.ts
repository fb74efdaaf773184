import {clamp, type Distribution} from "../../../priors/distribution.js";
import {LEAST_PROBABILITY} from "../../../priors/index.js";
import {type Batch, evaluateSome, type Posterior} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import {logPriorDensity} from "../../../sampling/probit.js";
import {rowsAt} from "../../../statistics/arrays.js";
import {normalQuantile} from "../../../statistics/normal.js";
import type {ProductionPosterior} from "../../posterior/index.js";
import {abundancesIn, type Aim, placeOf, Probe, valuesAt} from "./probe.js";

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
export class Backwards implements Posterior {
  readonly dimension: number;
  readonly width: number;
  /** Whether the abundances of the prior's draws lead back to their own K's. If not, some K's would never be drawn. */
  readonly isOneToOne: boolean;
  private readonly aims: (Aim & {centre: number; sd: number; prior: Distribution})[];
  /** The i-th solves the K's from the i-th on. */
  private readonly probes: Probe[];
  private latest: Batch[] = [];

  constructor(
    private readonly posterior: ProductionPosterior,
    survey: PriorSurvey,
    aims: Aim[]
  ) {
    const {plan, projector, dimension, width} = posterior;
    this.dimension = dimension;
    this.width = width;
    this.probes = aims.map((_, i) => new Probe(plan, aims, aims.slice(i)));
    const abundances = aims.map((aim) => abundancesIn(projector, survey.records, aim));
    this.aims = aims.map((aim, i) => {
      const {centre, scale} = placeOf(abundances[i]);
      return {...aim, centre, sd: Math.max(LEAST_SD, 2 * scale), prior: plan.parameters[aim.coordinate].distribution};
    });

    const draws = [...abundances[0].keys()];
    const sent = valuesAt(plan, rowsAt(survey.probabilities, dimension, draws));
    const values = sent.slice();
    aims.forEach(({coordinate}, i) =>
      draws.forEach((draw) => (values[draw * dimension + coordinate] = abundances[i][draw]))
    );
    const back = this.probes[0].run(values, draws);
    this.isOneToOne = aims.every(({stock, coordinate}) =>
      draws.every(
        (draw) =>
          Math.abs(this.probes[0].capacity(back, draw, stock) / sent[draw * dimension + coordinate] - 1) < SAME_K
      )
    );
  }

  get effort(): number {
    return this.probes.reduce((sum, {effort}) => sum + effort, this.posterior.effort);
  }

  evaluate(drawn: Float64Array, count: number, priorCount: number): Batch {
    const {dimension, aims, probes} = this;
    const values = valuesAt(this.posterior.plan, drawn);
    const probabilities = drawn.slice();
    const logJacobians = new Float64Array(count);
    const score = new Float64Array(1);
    let draws = [...logJacobians.keys()];
    for (const {coordinate, centre, sd} of aims) {
      for (const draw of draws) {
        score[0] = normalQuantile(drawn[draw * dimension + coordinate]);
        values[draw * dimension + coordinate] = Math.exp(centre + sd * score[0]);
        logJacobians[draw] += Math.log(sd) - logPriorDensity(score, 0, 1);
      }
    }

    const solved = probes[0].run(values, draws, priorCount);
    const K = (draw: number, stock: number): number => probes[0].capacity(solved, draw, stock);
    draws = draws.filter((draw) => aims.every(({stock, prior}) => densityOf(prior, K(draw, stock)) > 0));
    this.latest = aims.map(({stock, coordinate, prior}, i) => {
      for (const draw of draws) values[draw * dimension + coordinate] *= Math.exp(NUDGE);
      const nudged = probes[i].run(values, draws, priorCount);
      draws = draws.filter((draw, j) => {
        const own = (values[draw * dimension + coordinate] = K(draw, stock));
        const slope = Math.abs(probes[i].capacity(nudged, j, stock) - own) / Math.expm1(NUDGE);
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
    this.latest.forEach((own, i) => this.probes[i].learn(own));
  }
}

export function densityOf({cdf, low, high}: Distribution, K: number): number {
  if (!(K > low && K < high)) return 0;
  const [from, to] = [Math.max(low, K * (1 - DENSITY_STEP)), Math.min(high, K * (1 + DENSITY_STEP))];
  return (cdf(to) - cdf(from)) / (to - from);
}
