import type {ProductionInput} from "../../src/engine/production/input.js";
import {planOf} from "../../src/engine/production/planning/index.js";
import {allDraws} from "../../src/engine/production/projection/draws.js";
import {LANES, Projector} from "../../src/engine/production/projection/projector.js";
import {drawn} from "../engine/production/builders.js";
import {yearlyCatches} from "./baseline.js";
import {baseCase} from "./fits.js";
import {cpuSeconds, report, typical} from "./measure.js";

const CHUNKS = 5000;

function microsecondsEach(chunk: () => void): number {
  const {cpu} = typical(
    () => cpuSeconds(() => Array.from({length: CHUNKS}, chunk)),
    ({cpu}) => cpu
  );
  return (1e6 * cpu) / (CHUNKS * LANES);
}

function generated(input: ProductionInput): number {
  const plan = planOf(input);
  const projector = new Projector(plan);
  const draw = (lane: number) => [
    ...plan.parameters.map(({distribution}) => distribution.quantile(0.5 + lane / 200)),
    12_000 + 10 * lane
  ];
  const records = Float64Array.from(Array.from({length: LANES}, (_, lane) => draw(lane)).flat());
  return microsecondsEach(() => projector.follow(records, allDraws(LANES), 0, plan.lastStep));
}

/** The same projection in plain JavaScript, written for one stock and in batches. */
function scalar(input: ProductionInput): number {
  const catches = yearlyCatches(input);
  const r = new Float64Array(LANES).map((_, lane) => 0.053 + lane / 2000);
  const N = new Float64Array(catches.length * LANES).fill(12_000);
  const scales = new Float64Array(LANES).fill(1 / 12_000);
  const lowest = new Float64Array(LANES).fill(Infinity);
  return microsecondsEach(() => {
    for (let year = 0; year < catches.length - 1; year++) {
      for (let lane = 0, at = year * LANES; lane < LANES; lane++, at++) {
        const power = Math.exp(2.39 * Math.log(N[at] * scales[lane]));
        const next = N[at] * (1 + r[lane] * (1 - power)) - catches[year];
        N[at + LANES] = next > 0 ? next : 0;
        if (next < lowest[lane]) lowest[lane] = next;
      }
    }
  });
}

/** What the generated WebAssembly and its table of x^μ each earn. */
export async function kernel() {
  const input = await baseCase<ProductionInput>("stock-g");
  const tabulated = generated(input);
  report("One projection of stock G, WebAssembly with the table", tabulated, "µs");
  report(
    "  with the series in place of the table",
    generated({...input, stocks: [{...input.stocks[0], mu: drawn("uniform", 2, 3)}]}) / tabulated,
    "times as long"
  );
  report("  in batched JavaScript", scalar(input) / tabulated, "times as long");
}
