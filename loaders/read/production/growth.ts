import type {Value} from "../../../src/engine/prior.js";
import {distributionOf} from "../../../src/engine/priors/index.js";
import type {Path} from "../settings.js";
import type {Scope} from "./scope.js";
import {GROWTH_RATE} from "./values.js";

/** So little of a prior hardly shows in a 90% interval. */
const TAIL = 0.01;
/** Past this, K is an unstable equilibrium. */
const MOST_STABLE_PRODUCT = 2;

/** A prior can stray where a fixed r may not, and the model then gives numbers that look like any others. */
export function checkGrowth(scope: Scope, path: Path, r: Value, mu: Value): void {
  const {context} = scope;
  const at = [...path, "r"];
  const [low, middle, high] = [TAIL, 0.5, 1 - TAIL].map((probability) => quantileOf(scope, r, probability));
  const prior = `The prior on stocks.${path[1]}.r`;
  const units = "Give r as a fraction (0.06, not 6%), and a log_normal's numbers on the log scale.";
  if (middle > GROWTH_RATE.high) {
    context.fault(at, `${prior} has a median of ${Number(middle.toPrecision(3))}, which is over 100% a year.`, units);
  } else if (high > GROWTH_RATE.high) {
    context.warn(at, `${prior} reaches past 100% a year.`, units);
  } else if (high * quantileOf(scope, mu, 1 - TAIL) > MOST_STABLE_PRODUCT) {
    const problem = `In stocks.${path[1]}, r × mu can exceed 2. The stock then swings from year to year, and K may have many solutions or none that is found.`;
    context.warn(at, problem, "Narrow r or mu.");
  }
  if (low < GROWTH_RATE.low) {
    context.warn(
      at,
      `${prior} allows negative values, with which the stock shrinks without any catch.`,
      'Add "min: 0" unless that is meant.'
    );
  }
}

/** NaN where it is not yet known, as for a borrowed posterior. */
function quantileOf({parameters}: Scope, value: Value, probability: number): number {
  const source =
    value.kind === "fixed" ? value.value : value.kind === "prior" ? value.prior : parameters.get(value.name);
  const flipped = value.kind === "parameter" && value.complement;
  const drawn = typeof source === "object" && source.kind !== "posterior" ? distributionOf(source) : undefined;
  const found = typeof source === "number" ? source : (drawn?.quantile(flipped ? 1 - probability : probability) ?? NaN);
  return flipped ? 1 - found : found;
}
