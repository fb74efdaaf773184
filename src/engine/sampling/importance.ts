import type {Effort} from "./effort.js";
import {paretoKLimit} from "./pareto.js";
import {type Proposal, propose, type Proposed, temperedLogWeights} from "./proposal.js";
import {BATCH_SIZE, BATCHES_SHOWN, type Sample, type SamplerTask, SMALLEST_BATCH} from "./sampler.js";
import {WeightedSample} from "./weighted-sample.js";
import {strata} from "./weights.js";

/** The weights are bounded, so a tail that looks heavy is usually one that has been seen too little. */
const MOST_DOUBLINGS = 2;
/** Fewer draws than this say too little about how fast the effective size grows. */
const LEAST_FOR_FORECAST = 20_000;
const FIRST_BATCH = 1000;

export interface Allowance {
  effort: Effort;
  /** The share of the limit on effort that may be spent. */
  share: number;
  /** The sample is given up once it is clear that the share will not buy this effective size. */
  leastSize: number;
}

/** Importance sampling until the effective size is twice `draws`, then stratified resampling. */
export function sampleByImportance(
  {posterior, draws, random, progress}: SamplerTask,
  {proposal, opening}: {proposal: Proposal; opening?: Iterator<Proposed, undefined>},
  {effort, share, leastSize}: Allowance
): Sample {
  const sample = new WeightedSample(posterior.width, random);
  const proposed: Float64Array[] = [];
  const start = effort.spent;
  const used = (): number => (effort.spent - start) / share;
  const mayGoOn = (): boolean =>
    used() < 1 && (sample.count < LEAST_FOR_FORECAST || sample.effectiveSize >= used() * leastSize);

  function sampleUntil(count: number): void {
    do {
      const wanted = Math.max(
        count - sample.count,
        ((2 * draws) / sample.effectiveSize - 1) * sample.count || Math.max(2 * draws, FIRST_BATCH)
      );
      const size = Math.min(BATCH_SIZE, SMALLEST_BATCH * Math.ceil(wanted / SMALLEST_BATCH));
      const batch = opening?.next().value ?? propose(posterior, proposal, Math.max(SMALLEST_BATCH, size), random);
      if (proposed.length < BATCHES_SHOWN) proposed.push(batch.records.slice());
      sample.add(batch.records, temperedLogWeights(batch, 1));
      progress(Math.min(1, Math.max(sample.effectiveSize / (2 * draws), effort.spent)));
    } while ((sample.count < count || sample.effectiveSize < 2 * draws) && mayGoOn());
  }

  sampleUntil(0);
  for (let doubling = 0; doubling < MOST_DOUBLINGS && mayGoOn(); doubling++) {
    if ((sample.paretoK() ?? 0) <= paretoKLimit(sample.count)) break;
    sampleUntil(2 * sample.count);
  }
  return {...sample.finish(strata(draws, random)), proposed};
}
