import {concatenate} from "../statistics/arrays.js";
import {quantiles} from "../statistics/quantile.js";
import {effectiveSize, logMeanWeight, relativeWeights} from "../statistics/weighted.js";
import {patched, type Proposal, propose, type Proposed, temperedLogWeights} from "./proposal.js";
import {type SamplerTask, SMALLEST_BATCH} from "./sampler.js";
import {fitStudent, type Student} from "./student.js";

const PATCHED_SHARE = 0.01;
const PATCH_FREEDOM = 4;

/** A proposal, with the effective share and the log evidence of its trial. */
export interface FittedProposal {
  proposal: Proposal;
  /** The trial's draws, with which a sample may begin. */
  opening: Iterator<Proposed, undefined>;
  efficiency: number;
  logMeanWeight: number;
}

/** Patches a proposal. Each half of a trial that is kept gets the patch of the other, since its own would bias it. */
export function tryProposal(task: SamplerTask, main: Proposal["main"], size: number, isKept: boolean): FittedProposal {
  const {posterior, random} = task;
  const halfSize = SMALLEST_BATCH * Math.ceil(size / 2 / SMALLEST_BATCH);
  const halves = [0, 1].map(() => propose(posterior, {main}, halfSize, random));
  const logWeights = concatenate(halves.map((half) => temperedLogWeights(half, 1)));
  const patches = isKept ? halves.map((half) => fitPatch(half.points, temperedLogWeights(half, 1))) : [];
  return {
    proposal: {main, patch: fitPatch(concatenate(halves.map(({points}) => points)), logWeights)},
    opening: patches.values().map((patch, i) => patched(posterior, {main, patch}, halves[1 - i], random)),
    efficiency: effectiveSize(relativeWeights(logWeights)) / logWeights.length,
    logMeanWeight: logMeanWeight(logWeights)
  };
}

/** A Student-t over the heaviest draws, which mark where the proposal is too thin. */
function fitPatch(points: Float64Array, logWeights: Float64Array): Student | undefined {
  const weights = relativeWeights(logWeights);
  const [floor] = quantiles(weights, [1 - PATCHED_SHARE]);
  const excesses = weights.map((weight) => Math.max(0, weight - floor));
  return effectiveSize(excesses) > 2 ? fitStudent(points, excesses, PATCH_FREEDOM) : undefined;
}
