import {clamp} from "../priors/distribution.js";
import {copyRow, rowsAt} from "../statistics/arrays.js";
import type {Random} from "../statistics/random.js";
import {BentStudent} from "./bent-student.js";
import {Mixture} from "./mixture.js";
import type {Posterior} from "./posterior.js";
import {logPriorDensity, probabilitiesOf} from "./probit.js";
import {choiceAt, strata} from "./weights.js";

/** Draws in probit space, with what the model made of them. */
export interface Cloud {
  points: Float64Array;
  records: Float64Array;
  logLikelihoods: Float64Array;
}

const WANTED_ACCEPTANCE = 0.3;
const [STEP, MIXTURE_JUMP, BENT_JUMP] = [0, 1, 2];

/** Equally weighted draws, and Metropolis–Hastings moves that keep their distribution. */
export class Particles implements Cloud {
  points: Float64Array;
  records: Float64Array;
  logLikelihoods: Float64Array;
  /** The first half of the particles moves by shapes fitted to the second, so that none shapes its own moves. */
  private shapes: {mixture: Mixture; bent: BentStudent}[] = [];
  private jumpShare = 0.7;
  /** Of the jumps. A mixture follows several peaks or a ridge, and a bent Student-t the skew of many parameters. */
  private bentShare = 0.5;
  private stepScale: number;

  constructor(
    private readonly posterior: Posterior,
    private readonly random: Random,
    start: Cloud
  ) {
    ({points: this.points, records: this.records, logLikelihoods: this.logLikelihoods} = start);
    this.stepScale = 2 / Math.sqrt(posterior.dimension);
  }

  get count(): number {
    return this.logLikelihoods.length;
  }

  /** Chooses `count` particles by their weights, and fits the moves to them. */
  resample(weights: Float64Array, count: number): void {
    const {dimension, width} = this.posterior;
    const chosen = choiceAt(weights, strata(count, this.random));
    this.shapes = [chosen.subarray(count >> 1), chosen.subarray(0, count >> 1)].map((half) => {
      const members = [...new Set(half)];
      const copies = new Float64Array(members.length);
      for (let i = 0, member = 0; i < half.length; i++) copies[(member += +(half[i] !== members[member]))]++;
      const points = rowsAt(this.points, dimension, members);
      return {mixture: new Mixture(points, copies), bent: new BentStudent(points, copies)};
    });
    this.points = rowsAt(this.points, dimension, chosen);
    this.records = rowsAt(this.records, width, chosen);
    this.logLikelihoods = rowsAt(this.logLikelihoods, 1, chosen);
  }

  /** Tries to move each particle once, by a jump to anywhere in a shape or by a step from where it is. */
  sweep(power: number): void {
    const {posterior, random, count} = this;
    const trials = this.points.slice();
    const moves = new Uint8Array(count).map(() => this.chooseMove());
    const logRatios = new Float64Array(count).map((_, n) => this.tryMove(n, moves[n], trials));
    const {records, logLikelihoods} = posterior.evaluate(probabilitiesOf(trials), count, 0);
    // Each kind of move starts as if one of two had been accepted.
    const tries = [2, 2, 2];
    const accepted = [1, 1, 1];
    moves.forEach((move, n) => {
      tries[move]++;
      if (!(Math.log(random.uniform()) < logRatios[n] + power * (logLikelihoods[n] - this.logLikelihoods[n]))) return;
      accepted[move]++;
      this.logLikelihoods[n] = logLikelihoods[n];
      copyRow(trials, this.points, n, posterior.dimension);
      copyRow(records, this.records, n, posterior.width);
    });
    const [ofSteps, ofMixture, ofBent] = accepted.map((count, move) => count / tries[move]);
    this.stepScale *= Math.exp(2 * (ofSteps - WANTED_ACCEPTANCE));
    this.jumpShare = clamp(4 * Math.max(ofMixture, ofBent), 0.2, 0.8);
    this.bentShare = clamp(ofBent ** 2 / (ofBent ** 2 + ofMixture ** 2), 0.1, 0.8);
  }

  private chooseMove(): number {
    const choice = this.random.uniform() / this.jumpShare;
    return choice >= 1 ? STEP : choice < this.bentShare ? BENT_JUMP : MIXTURE_JUMP;
  }

  /** Moves a particle's row of `trials`, and returns the logarithm of its chance of acceptance but for the likelihood. */
  private tryMove(n: number, move: number, trials: Float64Array): number {
    const {random, points} = this;
    const {dimension} = this.posterior;
    const row = n * dimension;
    const {mixture, bent} = this.shapes[+(n >= this.count >> 1)];
    const shape = move === BENT_JUMP ? bent : mixture;
    const ratio =
      move === STEP
        ? mixture.step(random, trials, row, this.stepScale)
        : shape.density(points, row) / shape.draw(random, trials, row);
    return Math.log(ratio) + logPriorDensity(trials, row, dimension) - logPriorDensity(points, row, dimension);
  }
}
