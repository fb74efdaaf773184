import type {ModelInput} from "./assessment.js";
import type {Fit, Model} from "./model.js";

/** They place a median within about 2% of the width of its 90% interval. */
const DRAWS = 400;
/** A fit tells its progress after each batch of draws. One that needs more than these is no quicker for being rough. */
const MOST_BATCHES = 20;

class TooSlow extends Error {}

/** A small sample after short pilots. Undefined if it is weak, or does not come quickly. */
export function roughFit<Input extends ModelInput>(
  fit: Model<Input>["fit"],
  input: Input,
  seed: number
): Fit | undefined {
  let batches = 0;
  try {
    const rough = fit(input, {seed, draws: DRAWS, method: "adaptive", brief: true}, () => {
      if (++batches > MOST_BATCHES) throw new TooSlow();
    });
    return rough.weakness ? undefined : rough;
  } catch (error) {
    if (error instanceof TooSlow) return undefined;
    throw error;
  }
}
