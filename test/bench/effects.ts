// What effects and movement cost, against the same scenario without them.
import {join} from "node:path";
import {packageRoot} from "../../loaders/package.js";
import {readAssessment} from "../../loaders/read/index.js";
import type {ProductionInput} from "../../src/engine/production/input.js";
import {fit} from "../engine/production/builders.js";
import {cpuSeconds, dataFolder, report} from "./measure.js";

const invented = (id: string) => join(packageRoot, "test", "assessments", id);

/** Each scenario's like is itself without its effects, unless one is named: some data cannot be fitted without them. */
const CASES: [folder: string, scenarios: string[], like?: string][] = [
  [invented("invented-bycatch"), ["base", "closure", "two-fleets"]],
  [invented("invented-aged"), ["effects"]],
  [invented("invented-aged"), ["all"], "process-error"],
  [invented("invented-interchange"), ["visiting", "migrant"], "resident"],
  [join(dataFolder, "stock-c"), ["visiting", "moving", "moving-often"], "baseline"]
];

function withoutEffects({effects = [], ...input}: ProductionInput): ProductionInput {
  return {...input, observations: input.observations.filter(({of}) => !effects.some(({name}) => name === of))};
}

/** A small fit goes first, so that neither pays for compiling the sampler. */
function cost(input: ProductionInput): number {
  fit(input, {draws: 200, brief: true});
  return cpuSeconds(() => fit(input, {draws: 5000})).cpu;
}

export async function effects() {
  for (const [folder, names, like] of CASES) {
    const {id, scenarios} = await readAssessment(folder);
    const inputOf = (name: string) => scenarios.find((scenario) => scenario.name === name)!.input as ProductionInput;
    const shared = like && cost(inputOf(like));
    for (const name of names) {
      const own = cost(inputOf(name));
      report(
        `${id}, ${name}: ${own.toFixed(1)} CPU-seconds`,
        own / (shared || cost(withoutEffects(inputOf(name)))),
        "times its like"
      );
    }
  }
}
