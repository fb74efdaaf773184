import {LIMITS} from "../read/limits.js";

/** The least and the most that a caller may ask for. */
export const OPTION_RANGES = {
  seed: [0, Number.MAX_SAFE_INTEGER],
  draws: [1, LIMITS.draws],
  workers: [1, 64]
} as const;
