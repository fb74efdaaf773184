import {concatenate} from "../statistics/arrays.js";
import {sampleChains} from "./chains.js";
import {Effort, mostProposals} from "./effort.js";
import {judge, particlesFor} from "./second-run.js";
import {sampleByImportance} from "./importance.js";
import {Mixture} from "./mixture.js";
import {paretoKLimit} from "./pareto.js";
import type {Particles} from "./particles.js";
import {surveyPrior} from "./prior-survey.js";
import type {Proposal} from "./proposal.js";
import {type Choice, rankRoutes} from "./routes.js";
import type {Sample, SamplerResult, SamplerTask, Stage, Verdict} from "./sampler.js";
import {temper, type TemperedRun} from "./tempering.js";

/** The shares of the limit on effort that each step may use. The chains get what is left. */
const SHARES = {pilots: 0.2, firstSample: 0.3, tempering: 0.3, secondSample: 0.4, leastForChains: 0.1};
/** A sample is given up once it costs this many times what it and the next route promised. */
const MOST_OVERRUN = 2;
const STURDY_PARTICLES = 2500;
/** Particles are slow to fill a thin arm of the posterior, so those that judge the chains go on too. */
const SETTLING_SWEEPS = 50;
const SWEEPS_BETWEEN_STATES = 10;
/** The second proposal gives this share to the first, which is the better of the two when there are many parameters. */
const FIRST_PROPOSAL_SHARE = 0.3;
const LEAST_SECOND_SIZE = 1000;

interface Attempt {
  sample: Sample;
  stage: Stage;
  guard: Verdict | null;
}

/** Tries three methods in turn, each sturdier and slower than the last, until a full sample passes the second run. */
export function sampleAdaptively(given: SamplerTask, limit: number = mostProposals(given.draws)): SamplerResult {
  const effort = new Effort(limit, given.progress);
  const {task, proposal, straightened, sample: first} = firstSample(given, effort);
  const {posterior, draws, random, preparation} = task;
  const attempts: Attempt[] = [];
  const isFull = ({effectiveSize}: Sample): boolean => effectiveSize >= 2 * draws;

  function run(count: number, survey = task.survey): TemperedRun {
    return temper(posterior, survey, particlesFor(count, posterior), random, effort.allow(SHARES.tempering));
  }
  function freshRun(): TemperedRun {
    const survey = surveyPrior(posterior, random, 4 * STURDY_PARTICLES);
    return run(STURDY_PARTICLES, survey.logLikelihoods.length > 0 ? survey : task.survey);
  }
  function succeeds(attempt: Attempt): boolean {
    attempts.push(attempt);
    return isFull(attempt.sample) && attempt.guard?.passed !== false;
  }
  function best(): SamplerResult {
    const merit = ({sample, guard}: Attempt): number =>
      (guard?.passed === false ? 0 : 4 * draws) + Math.min(sample.effectiveSize, 2 * draws);
    const {sample, stage, guard} = attempts.reduce((kept, next) => (merit(next) >= merit(kept) ? next : kept));
    const pilotDraws = given.survey.count + effort.draws - sample.count;
    return {...sample, stage, guard, straightened, pilotDraws, effortLimitReached: !isFull(sample)};
  }

  const isTailLight = (first.paretoK ?? 0) <= paretoKLimit(first.count);
  const isTrusted = isFull(first) && isTailLight && first.effectiveSize > preparation.trustedEfficiency * first.count;
  if (isTrusted || posterior.dimension === 0) {
    attempts.push({sample: first, stage: "pilots", guard: null});
    return best();
  }
  const quick = run(preparation.secondRunParticles);
  const isSettled = succeeds({sample: first, stage: "pilots", guard: judge(first, quick, proposal)}) && isTailLight;
  if (isSettled || effort.spent >= 1) return best();

  // A run that has checked one sample goes on to shape the next, which a fresh run must then check.
  const witnesses: TemperedRun[] = [];
  const states = [laterStates(quick.particles, STURDY_PARTICLES)];
  while (witnesses.length < 2) {
    const points = concatenate(states);
    const mixed: Proposal = {
      main: new Mixture(points, new Float64Array(points.length / posterior.dimension).fill(1)),
      patch: proposal.main,
      patchShare: FIRST_PROPOSAL_SHARE
    };
    const leastSize = witnesses.length > 0 ? Math.min(2 * draws, LEAST_SECOND_SIZE) : 2 * draws;
    const share = witnesses.length > 0 ? SHARES.secondSample : SHARES.secondSample / 2;
    const second = sampleByImportance(task, {proposal: mixed}, {effort, share, leastSize});
    const witness = freshRun();
    // The larger run may see a fault in the first sample that the quick one did not.
    if (attempts[0].guard!.passed) attempts[0].guard = judge(first, witness, proposal);
    if (succeeds({sample: second, stage: "particles", guard: judge(second, witness, mixed)})) return best();
    witnesses.push(witness);
    states.push(witness.particles.points);
  }

  const third = sampleChains(task, witnesses[0], effort.allow(Math.max(1 - effort.spent, SHARES.leastForChains)));
  for (let sweep = 0; sweep < SETTLING_SWEEPS; sweep++) witnesses[1].particles.sweep(1);
  attempts.push({sample: third, stage: "chains", guard: judge(third, witnesses[1])});
  return best();
}

/** The particles' points, and those that they move on to, until there are `count` or more. */
function laterStates(particles: Particles, count: number): Float64Array {
  const states = [particles.points.slice()];
  while (states.length * particles.count < count) {
    for (let sweep = 0; sweep < SWEEPS_BETWEEN_STATES; sweep++) particles.sweep(1);
    states.push(particles.points.slice());
  }
  return concatenate(states);
}

/** A short trial can miss a heavy tail. So a route whose sample falls far behind its promise makes way for the next. */
function firstSample(given: SamplerTask, effort: Effort): Choice & {sample: Sample} {
  const leastSize = 2 * given.draws;
  const choices = rankRoutes(given, effort, effort.allow(SHARES.pilots));
  const end = effort.spent + SHARES.firstSample;
  const tried: (Choice & {sample: Sample})[] = [];
  for (const [i, choice] of choices.entries()) {
    const start = effort.spent;
    const promised = leastSize * Math.max(choice.work, choices[i + 1]?.work ?? Infinity);
    const share = Math.min(end - start, MOST_OVERRUN * promised * choice.rate);
    const sample = sampleByImportance(choice.task, choice, {effort, share, leastSize});
    if (sample.effectiveSize >= leastSize) return {...choice, sample};
    tried.push({...choice, sample, price: (effort.spent - start) / sample.effectiveSize});
    if (effort.spent >= end) break;
  }
  return tried.reduce((best, next) => (next.price < best.price ? next : best));
}
