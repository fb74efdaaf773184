import {columnName} from "../../model.js";
import type {Distribution} from "../../priors/distribution.js";
import {columnOf, concatenate} from "../../statistics/arrays.js";
import {quantiles} from "../../statistics/quantile.js";
import type {Plan} from "../plan.js";
import type {HistogramRow} from "../results.js";
import type {Samples} from "./prior-use.js";

const BARS = 30;
/** An unbounded distribution is drawn without this much of each tail. */
const TAIL = 0.001;

type Bar = Pick<HistogramRow, "from" | "to" | "density">;

/** For each parameter and each solved K: the prior, what the model keeps of it, the proposal and the posterior. */
export function histogramRows({parameters, stocks, width}: Plan, {posterior, kept, proposed}: Samples): HistogramRow[] {
  const label = (parameter: string, distribution: HistogramRow["distribution"], bars: Bar[]): HistogramRow[] =>
    bars.map((bar) => ({parameter, distribution, ...bar}));
  const proposals = concatenate(proposed);

  const ofParameters = parameters.flatMap(({column, distribution}, k) => {
    const range = priorRange(distribution);
    const drawn = columnOf(posterior, width, k);
    const own = sampleRange(drawn);
    // Shared bars are easier to compare, unless the posterior would fill only a few or fall outside them.
    const fits = own[1] - own[0] > (range[1] - range[0]) / 2 && own[0] >= range[0] && own[1] <= range[1];
    return [
      ...label(
        column,
        "prior",
        bars(range, (from, to) => distribution.cdf(to) - distribution.cdf(from))
      ),
      ...label(column, "kept", sampleBars(columnOf(kept, width, k), range)),
      ...label(column, "proposal", sampleBars(columnOf(proposals, width, k), range)),
      ...label(column, "posterior", sampleBars(drawn, fits ? range : own))
    ];
  });
  const ofCapacities = stocks.flatMap(({name, K}, stock) => {
    const shown = (records: Float64Array): Bar[] => sampleBars(columnOf(records, width, parameters.length + stock));
    const column = columnName(name, "K");
    return K ? [] : [...label(column, "kept", shown(kept)), ...label(column, "posterior", shown(posterior))];
  });
  return [...ofParameters, ...ofCapacities];
}

function priorRange({low, high, quantile}: Distribution): number[] {
  return [Number.isFinite(low) ? low : quantile(TAIL), Number.isFinite(high) ? high : quantile(1 - TAIL)];
}

function sampleRange(values: Float64Array): number[] {
  return quantiles(values, [TAIL, 1 - TAIL]);
}

function sampleBars(values: Float64Array, range: number[] = sampleRange(values)): Bar[] {
  const counts = countsBetween(values, range[0], range[1]);
  return bars(range, (_from, _to, bar) => counts[bar] / values.length);
}

function countsBetween(values: Float64Array, low: number, high: number): Int32Array {
  const counts = new Int32Array(BARS);
  for (let i = 0; i < values.length; i++)
    if (values[i] >= low && values[i] <= high)
      counts[Math.min(BARS - 1, ((values[i] - low) / (high - low)) * BARS) | 0]++;
  return counts;
}

/** None when the range is a single point. */
function bars([low, high]: number[], mass: (from: number, to: number, bar: number) => number): Bar[] {
  const step = (high - low) / BARS;
  if (!(step > 1e-12 * Math.abs(low))) return [];
  return Array.from({length: BARS}, (_, bar) => {
    const [from, to] = [low + bar * step, low + (bar + 1) * step];
    return {from, to, density: mass(from, to, bar) / step};
  });
}
