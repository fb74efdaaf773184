import {columnName, FitError} from "../../../src/engine/model.js";
import {posteriorPriors} from "../../../src/engine/posterior-priors.js";
import type {ProductionInput} from "../../../src/engine/production/input.js";
import {drawColumns} from "../../../src/engine/production/outputs/quantities.js";
import type {Plan} from "../../../src/engine/production/plan.js";
import {planOf} from "../../../src/engine/production/planning/index.js";
import type {Context} from "../context.js";
import type {DrawsColumn} from "../model-reader.js";
import type {Path} from "../settings.js";

/** A borrowed posterior is not known until its lender is fitted, and any prior gives the same columns. */
function planBeforeLending(input: ProductionInput): Plan {
  const copy = structuredClone(input);
  for (const prior of posteriorPriors(copy))
    Object.assign(prior, {kind: "uniform", parameters: [0, 1], min: undefined, max: undefined});
  return planOf(copy);
}

/** The entry in which a setting lies. The engine joins a path with dots, which a name may hold too. */
function entryOf(input: ProductionInput, setting: string): Path {
  const [section] = setting.split(".");
  const entries = input[section as keyof ProductionInput];
  const names = Array.isArray(entries) ? entries.map(({name}) => name) : [];
  const owners = names.filter((name) => `${setting}.`.startsWith(`${section}.${name}.`));
  return [section, ...owners.sort((a, b) => b.length - a.length).slice(0, 1)];
}

/** Faults what the engine would refuse before it drew anything, such as a catch from a part with no whales. */
export function checkPlan(context: Context, input: ProductionInput): void {
  try {
    planBeforeLending(input);
  } catch (error) {
    if (!(error instanceof FitError)) throw error;
    context.fault(entryOf(input, error.details.subject!), error.message, error.details.mend!);
  }
}

/** The columns that a fit's draws will have, each with the setting that gives rise to it. */
export function productionColumns(input: ProductionInput): DrawsColumn[] {
  const plan = planBeforeLending(input);
  const drawn = plan.parameters.map(({column, path}) => ({name: column, path: entryOf(input, path), drawn: true}));
  const ofStocks = new Set(drawn.filter(({path}) => path[0] === "stocks").map(({name}) => name));
  const derived = drawColumns(plan, new Float64Array(0), input.advice).summarised.flatMap(({stock, quantity}) => {
    const name = columnName(stock, quantity);
    if (stock ? ofStocks.has(name) : !quantity.startsWith("nll:")) return [];
    const whole = input.stocks.find(({parts}) => parts.some((part) => part.name === stock));
    const path = whole
      ? ["stocks", whole.name, "parts", stock]
      : stock
        ? ["stocks", stock]
        : ["observations", quantity.slice(4)];
    return [{name, path, drawn: false}];
  });
  const fixed = input.parameters.filter(({value}) => typeof value === "number");
  const all = [...derived, ...drawn, ...fixed.map(({name}) => ({name, path: ["parameters", name], drawn: false}))];
  // Of two that clash the later is blamed, and a parameter is the easier to rename.
  return all.sort((a, b) => Number(a.path[0] === "parameters") - Number(b.path[0] === "parameters"));
}
