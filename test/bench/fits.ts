import {cpSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {mean} from "d3";
import {parse, stringify} from "yaml";
import {readAssessment} from "../../loaders/read/index.js";
import type {CatchAtAgeInput} from "../../src/engine/catch-at-age/input.js";
import {pointFit} from "../../src/engine/catch-at-age/point-fit.js";
import type {ProductionInput} from "../../src/engine/production/input.js";
import {fit, simpleModel, span, steadyCatch} from "../engine/production/builders.js";
import {ring} from "../engine/production/ring.js";
import {baselineFit} from "./baseline.js";
import {cpuSeconds, dataFolder, emptyFolder, report, timeCommand, typical} from "./measure.js";

const byCpu = ({cpu}: {cpu: number}) => cpu;

export async function baseCase<Input>(id: string) {
  return (await readAssessment(join(dataFolder, id))).scenarios[0].input as Input;
}

function run(id: string, scenario: string, draws: number) {
  const timed = typical(
    () => timeCommand(["run", join(dataFolder, id), "--scenario", scenario, "--draws", String(draws)]),
    byCpu
  );
  return {...timed, rate: Number(/effective sample size (\d+)/.exec(timed.stderr)![1]) / timed.cpu};
}

export async function throughput() {
  const input = await baseCase<ProductionInput>("stock-g");
  const {cpu, result} = typical(() => cpuSeconds(() => baselineFit(input, 20_000)), byCpu);
  const baseline = result.effectiveSize / cpu;
  const single = run("stock-g", "reference", 200_000);
  const triple = run("stocks-e1-o-g", "base", 200_000);
  report("Baseline, stock G", baseline, "effective draws per CPU-second");
  report("  its mean K ÷ the engine's", result.meanK / mean(fit(input).draws["G:K"])!);
  report("rorqual run --draws 200000, stock G", single.rate, "effective draws per CPU-second");
  report("  ÷ baseline", single.rate / baseline);
  report("  ÷ baseline, counting only the 200,000 rows kept", 200_000 / single.cpu / baseline);
  report("The same for three stocks", triple.rate, "effective draws per CPU-second");
  report("  cost of an effective draw ÷ stock G's", single.rate / triple.rate);
}

export function scaling() {
  const [few, many] = [5000, 50_000].map((draws) => run("stocks-e1-o-g", "base", draws));
  report("Ten times the draws, three stocks", many.cpu / few.cpu, "times the CPU");
  report("  memory at 50,000 draws", many.megabytes, "MB");

  const [short, long] = [1, 10].map((times) => {
    const first = 2030 - 80 * times;
    const input = simpleModel({years: {first, present: 2010, last: 2030}});
    input.catches.push(steadyCatch("A", first, 1954, 20));
    return typical(() => cpuSeconds(() => fit(input, {draws: 20_000})), byCpu).cpu;
  });
  report("Ten times the years, one stock", long / short, "times the CPU");

  const [three, thirty] = [3, 30].map((count) => {
    const folder = join(emptyFolder(), "many");
    cpSync(join(dataFolder, "stock-c"), folder, {
      recursive: true,
      filter: (path) => !/published|report/.test(path.slice(dataFolder.length))
    });
    const description = parse(readFileSync(join(folder, "assessment.yaml"), "utf8"));
    description.scenarios = Object.fromEntries(
      span(1, count).map((i) => [`s${i}`, {stocks: {C1: {min_abundance: 200 + i}}}])
    );
    writeFileSync(join(folder, "assessment.yaml"), stringify({...description, average: undefined}));
    return timeCommand(["run", folder, "--workers", "1"]).cpu;
  });
  report("Ten times the scenarios, two stocks", thirty / three, "times the CPU");
}

export function rings() {
  for (const seed of [1, 2, 3]) {
    const {cpu, result} = cpuSeconds(() => fit(ring(7, seed).input, {draws: 5000}));
    const {effectiveSampleSize, paretoK} = result.diagnostics;
    report(
      `Ring of seven stocks, data set ${seed}: ESS ${Math.round(effectiveSampleSize)}, k̂ ${paretoK?.toFixed(2)}`,
      cpu,
      "CPU-seconds"
    );
  }
}

export async function catchAtAge() {
  const folder = join(dataFolder, "minke-o");
  const input = await baseCase<CatchAtAgeInput>("minke-o");
  report("One point fit, from six starts", typical(() => cpuSeconds(() => pointFit(input)), byCpu).cpu, "CPU-seconds");
  const eight = (await readAssessment(folder)).scenarios.slice(0, 8).flatMap(({name}) => ["--scenario", name]);
  report(
    "Eight scenarios with their uncertainty, whole process",
    timeCommand(["run", folder, "--workers", "1", ...eight]).cpu,
    "CPU-seconds"
  );
}
