// An importance sample cannot see what its proposal misses. So it is held against particles that never used the proposal.
import {columnOf} from "../statistics/arrays.js";
import {quantiles} from "../statistics/quantile.js";
import type {Posterior} from "./posterior.js";
import {logWeightsUnder, type Proposal} from "./proposal.js";
import type {Sample, Verdict} from "./sampler.js";
import type {TemperedRun} from "./tempering.js";

const LEVELS = [0.05, 0.5, 0.95];
/** Two runs disagree when they differ by this many standard errors. */
export const DISAGREEMENT_LIMIT = 5;
/** Particles share ancestors, so each counts as this much of an independent draw. */
const PARTICLE_WORTH = 0.5;
/** A sample whose log evidence is the lower has missed something. The errors are rough, so this is added to them. */
const EVIDENCE_SLACK = 0.05;
/** Less of the posterior than this, out of the proposal's reach, hardly moves the end of a 90% interval. */
const MISSED_SHARE_LIMIT = 0.008;
/** Moves are fitted to the particles, which takes this many for each parameter. */
const PARTICLES_FOR_EACH = 50;

export function particlesFor(least: number, {dimension}: Posterior): number {
  return Math.max(least, PARTICLES_FOR_EACH * dimension);
}

/** `proposal` is that of the sample, if it has one in the coordinates of the run. */
export function judge(sample: Sample, run: TemperedRun, proposal?: Proposal): Verdict {
  if (sample.effectiveSize === 0) return {disagreement: Number.MAX_VALUE, passed: false};
  const gap = disagreement(sample, run);
  return {disagreement: gap, passed: gap <= DISAGREEMENT_LIMIT && !(proposal && missesPart(proposal, sample, run))};
}

/**
 * The largest difference between a sample and an independent run, in standard errors: in their evidence, or in the
 * median or either end of the 90% interval of any column.
 */
function disagreement(sample: Sample, run: TemperedRun): number {
  const {records, count} = run.particles;
  const width = records.length / count;
  const variance = 1 / sample.effectiveSize + width / sample.records.length + 1 / (PARTICLE_WORTH * count);
  let largest =
    Math.max(0, run.logMeanWeight - sample.logMeanWeight) /
    (Math.sqrt(run.logMeanVariance + sample.logMeanVariance) + EVIDENCE_SLACK);
  for (let k = 0; k < width; k++) {
    const values = columnOf(records, width, k);
    quantiles(columnOf(sample.records, width, k), LEVELS).forEach((cut, level) => {
      // A solved column that does not vary differs only by the solver's tolerance, and any level fits a tie.
      const tie = 1e-5 * Math.abs(cut);
      let [below, atMost] = [0, 0];
      for (let n = 0; n < count; n++) {
        if (values[n] < cut - tie) below++;
        if (values[n] <= cut + tie) atMost++;
      }
      const wanted = steadied(LEVELS[level]);
      const gap = Math.max(steadied(below / count) - wanted, wanted - steadied(atMost / count));
      largest = Math.max(largest, gap / Math.sqrt(variance));
    });
  }
  return largest;
}

/** On this scale a share of n draws has a variance of 1/n, however near it is to 0 or 1. */
function steadied(share: number): number {
  return 2 * Math.asin(Math.sqrt(share));
}

/**
 * Whether too many particles lie where the proposal is so thin that their weights would top all that it drew. This
 * finds a lost tail long before the quantiles can.
 */
function missesPart(proposal: Proposal, sample: Sample, {particles}: TemperedRun): boolean {
  const heaviest = sample.logMeanWeight + Math.log(sample.count * sample.largestShare);
  const missed = logWeightsUnder(proposal, particles).filter((logWeight) => logWeight > heaviest).length;
  return missed / particles.count > MISSED_SHARE_LIMIT + sample.largestShare;
}
