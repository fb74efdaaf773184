import {least} from "d3";
import {formatCount} from "../kit/index.js";

type Point = {year: number; estimate: number};

/** A smaller difference than this ratio is not worth a sentence. */
const CLEARLY_LESS = 0.95;

/** A fall with a known cause is told from much sooner, so that a stock in decline does not pass for a growing one. */
const SLIGHTLY_LESS = 0.995;

/** The peaks and troughs of a course, in order: the points from which it clearly turns, or clearly sets out. */
function turningPoints(past: Point[], isPressed: boolean): {turns: Point[]; isRising?: boolean} {
  const turns: Point[] = [];
  let [low, high] = [past[0], past[0]];
  let isRising: boolean | undefined;
  for (const point of past) {
    if (point.estimate < low.estimate) low = point;
    if (point.estimate > high.estimate) high = point;
    const hasRisen = isRising !== true && low.estimate < CLEARLY_LESS * point.estimate;
    const hasFallen = isRising !== false && point.estimate < CLEARLY_LESS * high.estimate;
    if (!hasRisen && !hasFallen) continue;
    turns.push(hasRisen ? low : high);
    [low, high, isRising] = [point, point, hasRisen];
  }
  const isSlipping = isPressed && isRising && past.at(-1)!.estimate < SLIGHTLY_LESS * high.estimate;
  return isSlipping ? {turns: [...turns, high], isRising: false} : {turns, isRising};
}

/**
 * How the median came to its last value: its lowest point, and which way it has gone since it last turned. `isPressed`
 * says that an effect is still acting on it.
 */
export function tellCourse(past: Point[], isPressed = false): string {
  const {turns, isRising} = turningPoints(past, isPressed);
  if (isRising === undefined) return "";
  const [now, turn] = [past.at(-1)!, turns.at(-1)!];
  const low = least(past, ({estimate}) => estimate)!;
  const told = ({estimate, year}: Point): string => `${formatCount(estimate)} in ${year}`;
  const isFalling = isPressed && now.estimate < SLIGHTLY_LESS * past.at(-2)!.estimate;
  if (low.estimate >= CLEARLY_LESS * now.estimate)
    return ` It is at or near its lowest${isFalling ? ", and still falling" : ""}.`;
  if (turn === low) return ` It has grown from a low of ${told(low)}.`;
  const fallen = now.estimate < CLEARLY_LESS * turn.estimate ? "fallen" : "fallen slightly";
  if (turns.at(-2) === low) return ` It grew from a low of ${told(low)} to ${told(turn)}, and has ${fallen} since.`;
  const since = isRising ? "grown from a later low" : `${fallen} from a later peak`;
  return ` Its lowest was ${told(low)}, and it has ${since} of ${told(turn)}.`;
}
