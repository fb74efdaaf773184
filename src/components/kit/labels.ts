import {least, pairs, range} from "d3";

/** In pixels. */
export type Spot = [x: number, y: number];

/** Half the width and height of a short label, with a little air. */
const REACH: Spot = [19, 9];
/** Along a line, in pixels. */
const STEP = 4;

/**
 * Where to centre each of some short labels, so that no line crosses them and they do not cover each other. Each
 * takes the first of its choices that is clear, or else the least crowded.
 */
export function placeLabels(choices: Spot[][], lines: Spot[][]): Spot[] {
  const taken = lines
    .flatMap((line) => pairs(line))
    .flatMap(([[x1, y1], [x2, y2]]) => {
      const steps = Math.ceil(Math.hypot(x2 - x1, y2 - y1) / STEP) || 1;
      return range(steps + 1).map((i): Spot => [x1 + ((x2 - x1) * i) / steps, y1 + ((y2 - y1) * i) / steps]);
    });
  const placed: Spot[] = [];
  const within = (spots: Spot[], [x, y]: Spot, reaches: number): number =>
    spots.filter((spot) => Math.abs(spot[0] - x) < reaches * REACH[0] && Math.abs(spot[1] - y) < reaches * REACH[1])
      .length;
  for (const spots of choices)
    placed.push(least(spots, (spot) => within(taken, spot, 1) + (taken.length + 1) * within(placed, spot, 1.8))!);
  return placed;
}

/** The places for a label beside a point, from above it round to below. */
export function around([x, y]: Spot): Spot[] {
  const [dx, dy] = [REACH[0] + 4, REACH[1] + 5];
  const offsets = [
    [0, -dy],
    [dx, 0],
    [-dx, 0],
    [dx, -dy],
    [-dx, -dy],
    [0, dy],
    [dx, dy],
    [-dx, dy]
  ];
  return offsets.map(([across, down]) => [x + across, y + down]);
}

/** The places for a label in the corners of a box, from the corner `from` on. */
export function corners(from: Spot, to: Spot): Spot[] {
  const [xs, ys] = [0, 1].map((k) => {
    const inset = Math.sign(to[k] - from[k]) * Math.min(REACH[k] + 1, Math.abs(to[k] - from[k]) / 2);
    return [from[k] + inset, to[k] - inset];
  });
  return xs.flatMap((x) => ys.map((y): Spot => [x, y]));
}
