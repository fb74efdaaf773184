// One posterior can be reached in several coordinates, and with its latent values drawn in several ways. No rule tells
// which will do best, so they are tried side by side.
import type {Effort} from "./effort.js";
import {pilotRuns} from "./pilots.js";
import {surveyPrior} from "./prior-survey.js";
import {BRIEF_PREPARATION, type Route, type SamplerTask} from "./sampler.js";
import type {FittedProposal} from "./trial.js";

/** With this share of the proposals effective, no later route is tried. */
const GOOD_EFFICIENCY = 0.15;
/** A later route must give this many times the effective draws for its effort, since a pilot that loses a tail can look good. */
const LEAST_GAIN = 3;
/** A route whose pilots find a log evidence this much higher has found something that the others missed. */
const EVIDENCE_GAP = 0.5;
/** A route is tried until it has cost this share of a whole sample by the best one so far. */
const PATIENCE = 0.5;

export interface Choice extends FittedProposal {
  task: SamplerTask;
  straightened: boolean;
  /** What one effective draw costs: as a share of the limit on effort, and as work. */
  price: number;
  work: number;
  /** The share of the limit that one unit of work takes. */
  rate: number;
}

interface Trial {
  steps: Generator<void, Choice | undefined>;
  /** Its work so far, less any head start. */
  work: number;
  isOver?: boolean;
  choice?: Choice;
}

/**
 * The routes that were tried to the end, the best first. The next pilot always goes to the one that has had the least
 * work, and the first has a head start.
 */
export function rankRoutes(given: SamplerTask, effort: Effort, mayGoOn: () => boolean): Choice[] {
  const own: Route = {straightened: false, posterior: () => given.posterior};
  const {routes = [own], headStart = 0, draws} = given;
  const trials = routes.map((route, i): Trial => ({
    steps: tryRoute(route, given, effort, mayGoOn),
    work: i === 0 ? -headStart : 0
  }));
  for (;;) {
    const ranking = ranked(trials.flatMap(({choice}) => choice ?? []));
    const [best] = ranking;
    const place = trials.findIndex(({choice}) => choice === best);
    const isWorthTrying = ({work}: Trial, i: number): boolean =>
      !best ||
      (mayGoOn() && (i < place || best.efficiency < GOOD_EFFICIENCY) && work < PATIENCE * 2 * draws * best.work);
    const [next] = trials
      .filter((trial, i) => !trial.isOver && isWorthTrying(trial, i))
      .sort((a, b) => a.work - b.work);
    if (!next) return best ? ranking : rankRoutes({...given, routes: [own]}, effort, mayGoOn);
    const before = effort.work;
    const {done, value} = next.steps.next();
    next.work += effort.work - before;
    if (done) Object.assign(next, {isOver: true, choice: value});
  }
}

function* tryRoute(route: Route, given: SamplerTask, effort: Effort, mayGoOn: () => boolean): Trial["steps"] {
  const chosen = route.posterior();
  if (!chosen) return undefined;
  const posterior = effort.meter(chosen);
  const survey =
    chosen === given.posterior ? given.survey : surveyPrior(posterior, given.random, BRIEF_PREPARATION.survey);
  if (survey.logLikelihoods.length === 0) return undefined;
  yield;
  const task = {...given, posterior, survey};
  const fitted = yield* pilotRuns(task, mayGoOn);
  const {efficiency} = fitted;
  const price = effort.latest.price / efficiency;
  // One heavy draw can cut a trial's efficiency a hundredfold, and the patch may mend that.
  const work = effort.latest.work / Math.max(efficiency, Math.sqrt(efficiency * GOOD_EFFICIENCY));
  return {
    ...fitted,
    task,
    straightened: route.straightened,
    price,
    work,
    rate: effort.latest.price / effort.latest.work
  };
}

function ranked(choices: Choice[]): Choice[] {
  if (choices.length === 0) return [];
  const best = choices.reduce(better);
  return [best, ...ranked(choices.filter((choice) => choice !== best))];
}

function better(best: Choice, next: Choice): Choice {
  const gap = next.logMeanWeight - best.logMeanWeight;
  const isBetter =
    gap > EVIDENCE_GAP
      ? next.price < LEAST_GAIN * best.price
      : gap > -EVIDENCE_GAP && next.price < best.price / LEAST_GAIN;
  return isBetter ? next : best;
}
