import {clamp} from "../priors/distribution.js";
import {LEAST_PROBABILITY} from "../priors/index.js";
import {Effort, mostProposals} from "./effort.js";
import {judge, particlesFor} from "./second-run.js";
import {BATCH_SIZE, BATCHES_SHOWN, likeliestRoute, type SamplerResult, type SamplerTask} from "./sampler.js";
import {temper, type TemperedRun} from "./tempering.js";
import {WeightedSample} from "./weighted-sample.js";

/** A draw whose coordinate is under `below`, a cumulative probability, is kept with the first matching `keep`. */
export interface ImportanceFunction {
  coordinate: number;
  steps: {below: number; keep: number}[];
}

export const INITIAL_FOR_EACH_DRAW = 100;

/** Rubin's Sampling-Importance-Resampling: `initial` draws from the prior, then `draws` of them with replacement. */
export function sampleByResampling(
  task: SamplerTask,
  initial: number,
  importance: ImportanceFunction[]
): SamplerResult {
  const {posterior, survey, draws, random, progress} = task;
  const sample = new WeightedSample(posterior.width, random);
  const {dimension} = posterior;
  const thinnings = importance.map(({coordinate, steps}) => ({coordinate, pieces: piecesOf(steps)}));
  const proposed: Float64Array[] = [];
  while (sample.count < initial) {
    const count = Math.min(BATCH_SIZE, initial - sample.count);
    const probabilities = new Float64Array(count * dimension).map(() => random.uniform());
    const logRatios = new Float64Array(count);
    for (const {coordinate, pieces} of thinnings) {
      for (let draw = 0; draw < count; draw++) {
        const at = draw * dimension + coordinate;
        const {from, massBefore, density} = pieces.findLast((piece) => piece.massBefore <= probabilities[at])!;
        probabilities[at] = clamp(
          from + (probabilities[at] - massBefore) / density,
          LEAST_PROBABILITY,
          1 - LEAST_PROBABILITY
        );
        logRatios[draw] -= Math.log(density);
      }
    }
    const {records, logLikelihoods} = posterior.evaluate(probabilities, count, thinnings.length > 0 ? 0 : count);
    if (proposed.length < BATCHES_SHOWN) proposed.push(records.slice());
    sample.add(
      records,
      logLikelihoods.map((logLikelihood, draw) => logLikelihood + logRatios[draw])
    );
    progress(sample.count / initial);
  }
  const positions = new Float64Array(draws).map(() => random.uniform()).sort();
  const result = {...sample.finish(positions), proposed};
  const effort = new Effort(mostProposals(draws));
  const guard = dimension > 0 ? judge(result, witnessOf(task, effort)) : null;
  const pilotDraws = survey.count + effort.draws;
  return {...result, stage: "prior", straightened: false, pilotDraws, effortLimitReached: false, guard};
}

/** A tempered run by the likeliest route, which can find a ridge that draws from the prior never hit. */
function witnessOf(task: SamplerTask, effort: Effort): TemperedRun {
  const {posterior, survey} = likeliestRoute(task);
  const count = particlesFor(task.preparation.secondRunParticles, posterior);
  return temper(effort.meter(posterior), survey, count, task.random, effort.allow(1));
}

/** The stepped density that discarding draws would leave. Drawing from it directly wastes none. */
function piecesOf(steps: ImportanceFunction["steps"]): {from: number; massBefore: number; density: number}[] {
  const pieces: {from: number; massBefore: number; keep: number}[] = [];
  let from = 0;
  let mass = 0;
  for (const {below, keep} of [...steps, {below: 1, keep: 1}]) {
    if (below <= from) continue;
    pieces.push({from, massBefore: mass, keep});
    mass += keep * (below - from);
    from = below;
  }
  return pieces.map(({from, massBefore, keep}) => ({from, massBefore: massBefore / mass, density: keep / mass}));
}
