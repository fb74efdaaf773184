import * as z from "zod";
import {type Advice, DEFAULT_ADVICE} from "../../../src/engine/production/advice-terms.js";
import type {Context} from "../context.js";
import {type Merged, optionalKeys, whole} from "../schema/parts.js";
import {valueAt} from "../settings.js";

const LONGEST_SPAN = 200;

const share = (example: number) =>
  z
    .number({error: `a fraction above 0 and at most 1, such as ${example}`})
    .positive()
    .max(1);

export const adviceSchema = optionalKeys({
  recovery_factor: share(0.5).describe("For PBR. The default is 0.5."),
  r_max: share(0.04).describe(
    "For PBR: the greatest yearly growth rate. The default is 0.04 for whales, porpoises and dolphins. With another unit there is no PBR without it."
  ),
  horizon: whole(1, LONGEST_SPAN, "a number of years").describe(
    "The years over which a stock must increase. The default is 5."
  ),
  probability: z
    .number({error: "a probability between 0 and 1, such as 0.7"})
    .gt(0)
    .lt(1)
    .describe("With which a stock must increase. The default is 0.7."),
  generation: z
    .number({error: `a number of years from 1 to ${LONGEST_SPAN}`})
    .min(1)
    .max(LONGEST_SPAN)
    .describe("The length of a generation, in years.")
}).meta({id: "advice"});

/** United States law allows none lower. */
const LEAST_RECOVERY_FACTOR = 0.1;

export function resolveAdvice(context: Context, settings: Merged<z.infer<typeof adviceSchema>>): Advice {
  const {
    recovery_factor: recoveryFactor = DEFAULT_ADVICE.recoveryFactor,
    r_max: rMax = countsCetaceans(context) ? DEFAULT_ADVICE.rMax : undefined,
    horizon = DEFAULT_ADVICE.horizon,
    probability = DEFAULT_ADVICE.probability,
    generation
  } = settings;
  if (recoveryFactor < LEAST_RECOVERY_FACTOR) {
    const problem = `advice.recovery_factor is ${recoveryFactor}, but PBR is defined for ${LEAST_RECOVERY_FACTOR} to 1.`;
    context.warn(["advice", "recovery_factor"], problem, "Check that it is not r_max.");
  }
  return {
    recoveryFactor,
    ...(rMax !== undefined && {rMax}),
    horizon,
    probability,
    ...(generation !== undefined && {generation})
  };
}

/** PBR is for marine mammals, and its default growth rate for cetaceans. */
function countsCetaceans({source}: Context): boolean {
  const unit = valueAt(source.description, ["unit"]);
  return typeof unit !== "string" || /^\s*$|\b(whale|porpoise|dolphin)s?\b/i.test(unit);
}

/** What advice adds to each stock's draws. */
