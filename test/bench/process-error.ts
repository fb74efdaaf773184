import {planOf} from "../../src/engine/production/planning/index.js";
import {ProductionPosterior} from "../../src/engine/production/posterior/index.js";
import {createRandom} from "../../src/engine/statistics/random.js";
import {fit} from "../engine/production/builders.js";
import {fishery, longHistory, tangle} from "../engine/production/process-error/models.js";
import {hasJags, runJags} from "./jags.js";
import {cpuSeconds, report, typical} from "./measure.js";

const RATE = "effective draws per CPU-second";

function timedFit(input, draws: number) {
  const {cpu, result} = cpuSeconds(() => fit(input, {draws}));
  const {effectiveSampleSize, proposals} = result.diagnostics;
  return {cpu, result, rate: effectiveSampleSize / cpu, share: effectiveSampleSize / proposals};
}

/** CPU-seconds for each guided proposal near the posterior's centre. */
function proposalCost(input): number {
  const plan = planOf(input);
  const {draws} = fit(input, {draws: 500, brief: true});
  const probabilities = Float64Array.from(
    Array.from({length: 500}, (_, i) =>
      plan.parameters.map(({column, distribution}) => distribution.cdf(draws[column][i]))
    ).flat()
  );
  const posterior = new ProductionPosterior(plan, createRandom(1)).guided();
  posterior.learn(posterior.evaluate(probabilities, 500, 0));
  const run = () => cpuSeconds(() => posterior.evaluate(probabilities, 500, 0)).cpu;
  return typical(run, (cpu) => cpu, 9) / 500;
}

export function processError() {
  const input = fishery();
  const [usual, large] = [5000, 50_000].map((draws) => timedFit(input, draws));
  report("A fishery of 23 years, forwards, 5,000 draws", usual.rate, RATE);
  report("  50,000 draws", large.rate, RATE);
  report("  effective share", large.share);
  if (hasJags()) {
    const [{rows: catches}, {rows: values}] = [input.catches[0], input.observations[0]];
    const jags = runJags(...[catches, values].map((rows) => rows.map(({value}) => value)));
    report("JAGS, on the same model", jags.effectiveSize / jags.cpu, RATE);
    for (const name of ["r", "K"])
      report(`  its median ${name} ÷ the engine's`, jags[name] / large.result.row("A", name).estimate);
    report("  the engine ÷ JAGS, at 5,000 draws", (usual.rate * jags.cpu) / jags.effectiveSize);
    report("  the engine ÷ JAGS, at 50,000 draws", (large.rate * jags.cpu) / jags.effectiveSize);
  } else report("JAGS, on the same model", "not installed");

  const long = timedFit(longHistory(), 5000);
  report("380 deviations and a correlated index, backwards, 5,000 draws", long.cpu, "CPU-seconds");
  report("  effective share", long.share);
  report("  the benchmark's peak memory so far", process.resourceUsage().maxRSS / 1024, "MB");
  const three = timedFit(tangle(), 1000);
  report("Three stocks with every type of observation, 1,000 draws", three.cpu, "CPU-seconds");
  report("  effective share", three.share);
  report(
    "Ten times the years, forwards",
    proposalCost(fishery(230)) / proposalCost(input),
    "times the cost of a proposal"
  );
  report(
    "  backwards",
    proposalCost(longHistory(2700)) / proposalCost(longHistory(270)),
    "times the cost of a proposal"
  );
}
