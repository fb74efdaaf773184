import {type Markish, type PlotOptions, ruleX, type ScaleOptions} from "@observablehq/plot";
import {extent, format, range, scaleLinear, ticks} from "d3";
import {textWidth} from "./text.js";

export interface AxisOptions {
  /** The unit. */
  label: string;
  /** All that is drawn along the axis. */
  values: Iterable<number | null | undefined>;
  /** Values that are not above zero are then drawn at the axis's foot. */
  log?: boolean;
  /** Whether a linear axis includes zero. */
  zero?: boolean;
  grid?: boolean;
}

const WIDEST_LOG_RANGE = 1e6;

const plain = format(",~r");
const short = format("~s");

function tickFormat(largest: number, shortFrom: number): (value: number) => string {
  if (largest >= shortFrom) return (value) => (Math.abs(value) < 1000 ? plain(value) : short(value));
  return largest < 1e-3 ? (value) => (value ? value.toExponential().replace("e-", "e−") : "0") : plain;
}

function logTicks(low: number, high: number, count: number): number[] {
  const decades = range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1);
  const at = (steps: number[]) =>
    decades.flatMap((power) => steps.map((step) => Number(`${step}e${power}`))).filter((v) => v >= low && v <= high);
  if (high / low < 5) return ticks(low, high, count - 1);
  const roomy = [at([1, 2, 5]), at([1, 3])].find((values) => values.length <= count + 1);
  return roomy ?? at([1]).filter((_, index, all) => index % Math.ceil(all.length / (count + 1)) === 0);
}

type Scale = ScaleOptions & {ticks: number[]; tickFormat: (value: number) => string};

function scaleOf({label, values, log, zero, grid = true}: AxisOptions, count: number, shortFrom: number): Scale {
  const all = [...values];
  const finite = all.filter((value): value is number => Number.isFinite(value) && (!log || value! > 0));
  let [low = log ? 1 : 0, high = 1] = extent(finite);
  const common = {labelArrow: "none", grid, tickSize: 3} as const;
  if (log) {
    // A stock that dies out must not seem to level off at its last count, so the axis then runs far down and says so.
    const isCut = all.some((value) => value != null && value < high / WIDEST_LOG_RANGE);
    [low, high] = [(isCut ? high / WIDEST_LOG_RANGE : low) / 1.1, high * 1.1];
    const scale = {type: "log", domain: [low, high], clamp: true, ticks: logTicks(low, high, count)} as const;
    return {
      ...common,
      ...scale,
      label: `${label} (log scale${isCut ? ", with 0 at its foot" : ""})`.trim(),
      tickFormat: tickFormat(high, shortFrom)
    };
  }
  if (zero) [low, high] = [Math.min(0, low), Math.max(0, high)];
  if (high - low <= 1e-4 * Math.abs(high))
    [low, high] = high ? [high - Math.abs(high) / 10, high + Math.abs(high) / 10] : [0, 1];
  const domain = scaleLinear([low, high], [0, 1])
    .nice(2 * count)
    .domain();
  return {
    ...common,
    type: "linear",
    domain,
    label: label || null,
    ticks: ticks(domain[0], domain[1], count),
    tickFormat: tickFormat(Math.max(-low, high), shortFrom)
  };
}

/** A vertical axis, with the margin that its numbers need. Spread it into a panel's options. */
export function yAxis(options: AxisOptions): Pick<PlotOptions, "y" | "marginLeft"> {
  const y = scaleOf({zero: true, ...options}, options.log ? 5 : 4, 1e6);
  return {y, marginLeft: Math.ceil(Math.max(46, ...y.ticks.map((tick) => textWidth(y.tickFormat(tick), 11) + 8)))};
}

/** A horizontal axis with no more numbers than a panel of `width` holds. */
export function xAxis(options: AxisOptions, width: number): Pick<PlotOptions, "x" | "marginBottom"> {
  for (let count = 7; ; count--) {
    const x = scaleOf(options, count, width < 420 ? 1e4 : 1e6);
    const widest = Math.max(0, ...x.ticks.map((tick) => textWidth(x.tickFormat(tick), 11)));
    const isLast = count === 2;
    if (x.ticks.length * (widest + (options.log ? 16 : 8)) > width - 28 && !isLast) continue;
    return {x: {...x, labelAnchor: "center", labelOffset: 33}, marginBottom: 38};
  }
}

/** Whole years, which need no label. */
export function yearAxis(first: number, last: number, width: number): Pick<PlotOptions, "x"> {
  const domain = first < last ? [first, last] : [first - 1, first + 1];
  const years = ticks(domain[0], domain[1], Math.max(2, (width - 60) / 70)).filter(Number.isInteger);
  return {x: {type: "linear", domain, label: null, ticks: years, tickFormat: "d", tickSize: 3}};
}

/** The line where projection starts, if any of the panel lies after it. */
export function projectionLine(present: number, last: number): Markish {
  return present < last ? ruleX([present], {strokeDasharray: "3 3", strokeOpacity: 0.6}) : null;
}
