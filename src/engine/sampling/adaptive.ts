import {normalQuantile} from "../statistics/normal.js";
import {propose, type ProposedBatch, temperedLogWeights} from "./proposal.js";
import {BATCH_SIZE, BATCHES_SHOWN, type SamplerResult, type SamplerTask} from "./sampler.js";
import {fitStudent, type Student} from "./student.js";
import {effectiveSize, relativeWeights} from "./weights.js";

const MOST_PILOTS = 40;
/** Pilots at the full likelihood, after tempering has reached it. */
const FINAL_PILOTS = 2;
/** Each rise in the likelihood's power may leave this share of a pilot's effective size. */
const TEMPERING_SHARE = 0.25;

/** The limit on effort: this many proposals, or `PROJECTIONS_FOR_EACH` times as many projections. */
export function mostProposals(draws: number): number {
  return Math.max(2_000_000, 50 * draws);
}
const PROJECTIONS_FOR_EACH = 25;

/** Importance sampling from a fitted Student-t until the effective size is twice `draws`, then stratified resampling. */
export function sampleAdaptively(task: SamplerTask): SamplerResult {
  const {posterior, draws, random, progress, sample} = task;
  const {student, pilotDraws} = fitProposal(task);
  const limit = mostProposals(draws);
  const proposed: Float64Array[] = [];
  const spent = (): number => Math.max(sample.count / limit, posterior.effort / (PROJECTIONS_FOR_EACH * limit));
  do {
    const batch = propose(posterior, student, BATCH_SIZE, random);
    if (proposed.length < BATCHES_SHOWN) proposed.push(batch.records.slice());
    sample.add(batch.records, temperedLogWeights(batch, 1));
    progress(Math.min(1, Math.max(sample.effectiveSize / (2 * draws), spent())));
  } while (sample.effectiveSize < 2 * draws && spent() < 1);

  const positions = new Float64Array(draws);
  for (let i = 0; i < draws; i++) positions[i] = (i + random.uniform()) / draws;
  return {positions, proposed, pilotDraws, effortLimitReached: sample.effectiveSize < 2 * draws};
}

type Pilot = Pick<ProposedBatch, "points" | "logRatios" | "logLikelihoods">;

/** Moves the proposal from the prior to the posterior by raising the likelihood's power step by step. */
function fitProposal({posterior, survey, random}: SamplerTask): {student: Student; pilotDraws: number} {
  const {dimension} = posterior;
  const pilotSize = Math.max(BATCH_SIZE, 30 * dimension * dimension);
  const freedom = 2 * Math.ceil(3 + dimension / 4);
  let pilot: Pilot = {
    points: survey.probabilities.map(normalQuantile),
    logRatios: new Float64Array(survey.logLikelihoods.length),
    logLikelihoods: survey.logLikelihoods
  };
  let power = 0;
  let finalPilots = 0;
  for (let pilots = 0; ; pilots++) {
    power = nextPower(pilot, power, dimension);
    const student = fitStudent(pilot.points, relativeWeights(temperedLogWeights(pilot, power)), dimension, freedom);
    if (pilots === MOST_PILOTS || (power === 1 && finalPilots++ === FINAL_PILOTS))
      return {student, pilotDraws: survey.count + pilots * pilotSize};
    const batch = propose(posterior, student, pilotSize, random);
    if (!batch.logLikelihoods.some(Number.isFinite)) continue;
    posterior.learn(batch);
    pilot = batch;
  }
}

function nextPower(pilot: Pilot, power: number, dimension: number): number {
  if (power === 1) return 1;
  const sizeAt = (trial: number): number => effectiveSize(relativeWeights(temperedLogWeights(pilot, trial)));
  const present = sizeAt(power);
  const needed = Math.max(TEMPERING_SHARE * present, Math.min(10 * dimension, 0.9 * present));
  if (sizeAt(1) >= needed) return 1;
  // The step is sought on a log scale, because a sharp likelihood needs a tiny first one.
  let [low, high] = [-30, 0];
  for (let i = 0; i < 8; i++) {
    const middle = (low + high) / 2;
    if (sizeAt(power + (1 - power) * Math.exp(middle)) >= needed) low = middle;
    else high = middle;
  }
  return power + (1 - power) * Math.exp(low);
}
