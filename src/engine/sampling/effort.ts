import type {Progress} from "../model.js";
import type {Posterior} from "./posterior.js";

/** The limit on effort is this many draws. One that takes more than `PROJECTIONS_FOR_EACH` counts as several. */
export function mostProposals(draws: number): number {
  return Math.max(2_000_000, 50 * draws);
}
const PROJECTIONS_FOR_EACH = 25;
/** Proposing and weighing a draw costs about as much as this many projections. */
const OVERHEAD = 4;

/** Counts the work of a whole fit, in whatever coordinates and by whatever method. */
export class Effort {
  draws = 0;
  /** As a share of the limit. */
  spent = 0;
  /** In projections, with what else a draw costs. It compares routes, whose draws may be far cheaper than the limit allows. */
  work = 0;
  /** What each draw of the last batch added to `spent` and to `work`. */
  latest = {price: 0, work: 0};

  constructor(
    private readonly limit: number,
    private readonly progress?: Progress
  ) {}

  /** The same posterior, with its work counted here. */
  meter(posterior: Posterior): Posterior {
    return {
      dimension: posterior.dimension,
      width: posterior.width,
      get effort() {
        return posterior.effort;
      },
      learn: (batch) => posterior.learn(batch),
      evaluate: (probabilities, count, priorCount) => {
        const before = posterior.effort;
        const batch = posterior.evaluate(probabilities, count, priorCount);
        this.draws += count;
        const each = (posterior.effort - before) / count;
        this.latest = {price: Math.max(1, each / PROJECTIONS_FOR_EACH) / this.limit, work: each + OVERHEAD};
        this.spent += count * this.latest.price;
        this.work += count * this.latest.work;
        this.progress?.(Math.min(1, this.spent));
        return batch;
      }
    };
  }

  /** A test that holds until a further share of the limit is spent. */
  allow(share: number): () => boolean {
    const end = this.spent + share;
    return () => this.spent < end;
  }
}
