import {LEAST_PROBABILITY} from "../../priors/index.js";
import {createRandom} from "../../statistics/random.js";
import {valueOf} from "../plan.js";
import type {Parameters} from "./parameters.js";

const MOST_TRIES = 5000;

/**
 * Tries draws from some priors until one has all its derived values. If none does, it returns the subject of the
 * rejection that the luckiest draw met.
 */
export function obstacleTo(parameters: Parameters): string | undefined {
  const {list, limits, derived} = parameters;
  const record = new Float64Array(parameters.layOut(0));
  const random = createRandom(1);
  let furthest = -1;
  for (let tries = 0; tries < (list.length > 0 ? MOST_TRIES : 1); tries++) {
    // What is possible often lies in a corner of the priors, so the draws crowd towards their ends.
    list.forEach(({distribution}, k) => {
      const probability = (1 - Math.cos(Math.PI * random.uniform())) / 2;
      record[k] = distribution.quantile(Math.min(1 - LEAST_PROBABILITY, Math.max(LEAST_PROBABILITY, probability)));
    });
    if (limits.some(({slot}) => valueOf(slot, record, 0) <= 0)) continue;
    const failed = derived.findIndex(({slot, compute}) => Number.isNaN((record[slot.parameter] = compute(record, 0))));
    if (failed < 0) return undefined;
    furthest = Math.max(furthest, failed);
  }
  return derived[furthest]?.rejection.subject;
}
