/**
 * Each has a contrast of at least 3 against white and against near-black, so one palette serves both themes. They
 * were picked one at a time, as far apart as possible under simulated protanopia, deuteranopia and tritanopia.
 */
const PALETTE = [
  ...["#2f74d0", "#d9690a", "#809776", "#a74283"],
  ...["#00a0bc", "#ca2b44", "#9e7dfa", "#9c6f7d"],
  ...["#017d4d", "#b78745", "#805ea9", "#ec5a9f"]
];

/** So narrow a range of lightness holds few colours that everyone tells apart, so each four share a line pattern. */
const DASHES = [undefined, "7 3", "2 3", "9 3 2 3", "13 4"];
const COLORS_PER_DASH = 4;

export const NEUTRAL = "#858585";

export const TONES = {good: PALETTE[0], warn: PALETTE[9], bad: PALETTE[5]};

export interface LineStyle {
  color: string;
  /** A `stroke-dasharray`, absent for a solid line. */
  dash?: string;
}

/** No two of the first sixty are alike. */
export function seriesStyle(index: number): LineStyle {
  return {color: PALETTE[index % PALETTE.length], dash: DASHES[Math.floor(index / COLORS_PER_DASH) % DASHES.length]};
}

export function seriesColor(index: number): string {
  return seriesStyle(index).color;
}
