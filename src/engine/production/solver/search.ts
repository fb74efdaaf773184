import {solveInPlace} from "../../statistics/linear.js";
import {VANISHING} from "./newton.js";

/** Each `yield` asks for the targets' abundances and their derivatives at the present K's. */
type Steps<Result> = Generator<void, Result, void>;

const TOLERANCE = 1e-9;
/** Where a step of one rounding error in K moves the abundance by more than the tolerance, this will do. */
const LOOSE_TOLERANCE = 1e-6;
/** K is sought between these multiples of the target. */
const FLOOR = 1e-9;
const CEILING = 1e12;
const NEWTON_STEPS = 12;
const SHORTEST_STEP = 1 / 64;

/**
 * The search for one draw's K's. It tries damped Newton on all of them. Failing that, it brackets one K and, at each
 * trial value, solves for the others in the same way. So at worst it is nested bisection, and finds what that finds.
 */
export class Search {
  readonly abundance: Float64Array;
  /** Row i holds the derivatives of target i. */
  readonly slopes: Float64Array;
  private readonly size: number;

  constructor(
    readonly K: Float64Array,
    private readonly wanted: Float64Array
  ) {
    this.size = K.length;
    this.abundance = new Float64Array(this.size);
    this.slopes = new Float64Array(this.size * this.size);
  }

  /** The target that cannot be hit, or -1 when all are. */
  *run(): Steps<number> {
    const all = Array.from(this.K, (_, i) => i);
    yield* this.solve(all);
    const worst = this.worst(all);
    return Math.abs(this.miss(worst)) < LOOSE_TOLERANCE ? -1 : worst;
  }

  /** Hits the targets of the `free` K's, or gets as near as their range allows. It ends with the results current. */
  private *solve(free: number[]): Steps<void> {
    if (free.length === 0) return yield;
    if (free.length === 1) return yield* this.bracket(free[0], []);
    const blocking = yield* this.dampedNewton(free);
    if (blocking >= 0)
      yield* this.bracket(
        blocking,
        free.filter((i) => i !== blocking)
      );
  }

  /** The K that seems to stand in the way, or -1 on success. */
  private *dampedNewton(free: number[]): Steps<number> {
    const {K} = this;
    yield;
    for (let iteration = 0; iteration < NEWTON_STEPS; iteration++) {
      if (Math.abs(this.miss(this.worst(free))) < TOLERANCE) return -1;
      const step = this.linearSolve(free, (i) => this.wanted[i] - this.abundance[i]);
      if (!step) break;
      const vanishing = free.find((i, j) => K[i] + step[j] < 0 && K[i] < VANISHING * this.wanted[i]);
      if (vanishing !== undefined) return vanishing;
      const start = free.map((i) => K[i]);
      const before = this.distance(free);
      const longest = Math.min(1, ...step.map((change, j) => ((change < 0 ? 0.9 : 3) * start[j]) / Math.abs(change)));
      for (let length = 1; ; length /= 2) {
        free.forEach((i, j) => (K[i] = start[j] + length * longest * step[j]));
        yield;
        if (this.distance(free) < before) break;
        if (length <= SHORTEST_STEP) return this.worst(free);
      }
    }
    return this.worst(free);
  }

  /** Newton's method on one K, kept inside a bracket. Its target rises with it, once the `inner` ones are hit. */
  private *bracket(outer: number, inner: number[]): Steps<void> {
    const {K} = this;
    const floor = FLOOR * this.wanted[outer];
    const ceiling = CEILING * this.wanted[outer];
    let low = 0;
    let high = Infinity;
    let reach = 1.05;
    let lastMove = Infinity;
    for (;;) {
      yield* this.solve(inner);
      const here = K[outer];
      const miss = this.miss(outer);
      if (Math.abs(miss) < TOLERANCE) return;
      if (miss > 0) high = here;
      else low = here;
      if (high <= floor || low >= ceiling || high - low < 1e-15 * low) return;

      const held = inner.filter((i) => Math.abs(this.miss(i)) < LOOSE_TOLERANCE);
      const drift = this.linearSolve(held, (i) => -this.slopes[i * this.size + outer]) ?? held.map(() => 0);
      const slope = held.reduce(
        (sum, i, j) => sum + this.slopes[outer * this.size + i] * drift[j],
        this.slopes[outer * (this.size + 1)]
      );
      let next = here - (miss * this.wanted[outer]) / slope;
      if (low > 0 && high < Infinity) {
        if (!(next > low && next < high && Math.abs(next - here) < lastMove / 2)) next = Math.sqrt(low * high);
        lastMove = Math.abs(next - here);
      } else {
        // Until there is a bracket, each step may go further than the last, so the range's end is never far.
        reach = Math.min(reach * reach, 1e3);
        const [least, most] = miss > 0 ? [here / reach, here] : [here, here * reach];
        if (miss > 0 && next < 0 && here < VANISHING * this.wanted[outer]) next = floor;
        else if (!(next > least && next < most) || reach === 1e3) next = miss > 0 ? least : most;
        next = Math.min(Math.max(next, floor), ceiling);
      }
      K[outer] = next;
      held.forEach((i, j) => (K[i] = Math.min(Math.max(K[i] + drift[j] * (next - here), K[i] / 2), 2 * K[i])));
    }
  }

  private linearSolve(free: number[], right: (target: number) => number): number[] | undefined {
    const n = free.length;
    const system = new Float64Array(n * (n + 1));
    free.forEach((i, row) => {
      free.forEach((j, column) => (system[row * (n + 1) + column] = this.slopes[i * this.size + j]));
      system[row * (n + 1) + n] = right(i);
    });
    return solveInPlace(system, n) ? free.map((_, row) => system[row * (n + 1) + n]) : undefined;
  }

  /** Relative to the target. A projection that broke down counts as far too low. */
  private miss(target: number): number {
    const miss = this.abundance[target] / this.wanted[target] - 1;
    return Number.isNaN(miss) ? -Infinity : miss;
  }

  private worst(free: number[]): number {
    return free.reduce((worst, i) => (Math.abs(this.miss(i)) > Math.abs(this.miss(worst)) ? i : worst));
  }

  private distance(free: number[]): number {
    return free.reduce((sum, i) => sum + Math.asinh(this.miss(i)) ** 2, 0);
  }
}
