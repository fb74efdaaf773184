import {paretoKLimit} from "./pareto.js";
import {fitProposal} from "./pilots.js";
import {propose, temperedLogWeights} from "./proposal.js";
import {BATCH_SIZE, BATCHES_SHOWN, type SamplerResult, type SamplerTask} from "./sampler.js";

/** The limit on effort is this many proposals, or `PROJECTIONS_FOR_EACH` times as many projections. */
export function mostProposals(draws: number): number {
  return Math.max(2_000_000, 50 * draws);
}
const PROJECTIONS_FOR_EACH = 25;
/** The pilots may use this share of the limit, besides the main sample. */
const PILOTS_SHARE = 0.25;
/** The weights are bounded, so a tail that looks heavy is usually one that has been seen too little. */
const MOST_DOUBLINGS = 2;

/** Importance sampling from a fitted proposal until the effective size is twice `draws`, then stratified resampling. */
export function sampleAdaptively(task: SamplerTask, limit: number = mostProposals(task.draws)): SamplerResult {
  const {posterior, draws, random, progress, sample} = task;
  const spent = (proposals: number): number => Math.max(proposals, posterior.effort / PROJECTIONS_FOR_EACH) / limit;
  const {proposal, pilotDraws} = fitProposal(task, (proposals) => spent(proposals) < PILOTS_SHARE);
  const proposed: Float64Array[] = [];

  function sampleWhile(wantsMore: () => boolean): void {
    do {
      const batch = propose(posterior, proposal, BATCH_SIZE, random);
      if (proposed.length < BATCHES_SHOWN) proposed.push(batch.records.slice());
      sample.add(batch.records, temperedLogWeights(batch, 1));
      progress(Math.min(1, Math.max(sample.effectiveSize / (2 * draws), spent(sample.count))));
    } while (wantsMore() && spent(sample.count) < 1);
  }

  sampleWhile(() => sample.effectiveSize < 2 * draws);
  for (let doubling = 0; doubling < MOST_DOUBLINGS && spent(sample.count) < 1; doubling++) {
    if ((sample.paretoK() ?? 0) <= paretoKLimit(sample.count)) break;
    const wanted = 2 * sample.count;
    sampleWhile(() => sample.count < wanted || sample.effectiveSize < 2 * draws);
  }

  const positions = new Float64Array(draws);
  for (let i = 0; i < draws; i++) positions[i] = (i + random.uniform()) / draws;
  return {positions, proposed, pilotDraws, effortLimitReached: sample.effectiveSize < 2 * draws};
}
