import {FitError} from "../../model.js";
import type {Rejection, RejectionCause} from "../results.js";

interface Tally {
  cause: RejectionCause;
  subject: string;
  /** The setting to mend. */
  path: string;
  count: number;
  fromPrior: number;
}

const LIFE_HISTORY_RULES =
  "0 < juvenile_survival ≤ adult_survival < 1, max_birth_rate ≤ birth_rate_limit, r ≥ 0 and first_birth ≥ juvenile_years";

const EXPLANATIONS: Record<RejectionCause, (subject: string) => {fault: string; mend: string}> = {
  "invalid-value": (subject) => ({
    fault: `${subject} was out of its range`,
    mend: "Truncate its prior with min or max."
  }),
  "impossible-life-history": (subject) => ({
    fault: `${subject} made the life history impossible`,
    mend: `A life history needs ${LIFE_HISTORY_RULES}. Change its priors so that these can hold.`
  }),
  "no-root": (subject) => ({
    fault: `no K hit the target of ${subject}`,
    mend: "Check the target, and whether other stocks in its pool already exceed it."
  }),
  "died-out": (subject) => ({
    fault: `${subject} died out`,
    mend: "Check the catches that it bears against its target or K, and its share."
  }),
  "below-minimum": (subject) => ({
    fault: `${subject} fell below its min_abundance`,
    mend: "Lower min_abundance, or check the catches and the target."
  }),
  unsolved: () => ({
    fault: "the solver gave up",
    mend: "Check that each stock's target says something about that stock."
  })
};

/** Counts the draws that get zero weight, by cause. */
export class Rejections {
  /** How many draws from the prior have been judged. */
  priorDraws = 0;
  private readonly tallies = new Map<string, Tally>();

  add(cause: RejectionCause, subject: string, path: string, fromPrior: boolean): void {
    const key = `${cause} ${subject}`;
    if (!this.tallies.has(key)) this.tallies.set(key, {cause, subject, path, count: 0, fromPrior: 0});
    const tally = this.tallies.get(key)!;
    tally.count++;
    if (fromPrior) tally.fromPrior++;
  }

  /** The commonest first. */
  list(): Rejection[] {
    return this.ordered().map(({cause, subject, count, fromPrior}) => ({
      cause,
      subject,
      count,
      priorShare: fromPrior / this.priorDraws
    }));
  }

  keptPriorDraws(): number {
    return this.ordered().reduce((kept, {fromPrior}) => kept - fromPrior, this.priorDraws);
  }

  /** For when nothing is left to resample. */
  toError(): FitError {
    const tallies = this.ordered();
    if (tallies.length === 0) {
      return new FitError("The likelihood is zero for every draw.", {
        subject: "observations",
        mend: "Check the observations' values."
      });
    }
    const total = tallies.reduce((sum, {count}) => sum + count, 0);
    const causes = tallies.map(({cause, subject, count}) => `in ${count}, ${EXPLANATIONS[cause](subject).fault}`);
    const [{cause, subject, path}] = tallies;
    return new FitError(`The model rejects every draw. Of ${total}: ${causes.join("; ")}.`, {
      subject: path,
      mend: EXPLANATIONS[cause](subject).mend
    });
  }

  private ordered(): Tally[] {
    return [...this.tallies.values()].sort((a, b) => b.fromPrior - a.fromPrior || b.count - a.count);
  }
}
