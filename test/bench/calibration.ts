// Whether the sampler is right, on seeded random models.
import {median} from "d3";
import type {ProductionFit} from "../../src/engine/production/fit/index.js";
import {rankEffects} from "../engine/calibration/effect-ranks.js";
import {oneStock} from "../engine/calibration/one-stock.js";
import {againstQuadrature} from "../engine/calibration/quadrature.js";
import {distanceFromUniform, rankTruth} from "../engine/calibration/ranks.js";
import {span} from "../engine/production/builders.js";
import {report} from "./measure.js";

const QUADRATURE_MODELS = 200;
const RANKED_MODELS = 60;
const MODELS_WITH_EFFECTS = 40;
/** A right sampler passes this many of its own standard errors about once in a million comparisons. */
const WRONG = 5;

type Outcome = Pick<ProductionFit, "diagnostics" | "weakness">;

function reportSamples(outcomes: Outcome[]): void {
  const count = (test: (outcome: Outcome) => unknown) => outcomes.filter(test).length;
  report("Models", outcomes.length);
  report(
    "With a full sample that passed the guard",
    count((each) => !each.diagnostics.effortLimitReached && !each.weakness)
  );
  report(
    "That needed the second or third method",
    count(({diagnostics}) => diagnostics.stage !== "pilots")
  );
  report(
    "Said to be no result",
    count(({weakness}) => weakness)
  );
}

export function quadrature() {
  const all = span(1, QUADRATURE_MODELS).map((seed) => {
    const one = oneStock(seed);
    const {result, what, error} = againstQuadrature(one, 5000);
    if (!(error <= WRONG)) report(`Model ${seed} (${one.label}): ${what}`, error, "standard errors");
    return {diagnostics: result.diagnostics, weakness: result.weakness, error};
  });
  reportSamples(all);
  report("Wrong, and shown as a result", all.filter(({error, weakness}) => !(error <= WRONG) && !weakness).length);
  report(
    "The largest of a model's ten errors: median",
    median(all, ({error}) => error)!,
    "standard errors"
  );
  report("The same: largest", Math.max(...all.map(({error}) => error)), "standard errors");
}

export function ranks() {
  const all = span(1, RANKED_MODELS).flatMap((seed) => {
    const ranked = rankTruth(seed, 1000);
    return ranked
      ? {diagnostics: ranked.result.diagnostics, weakness: ranked.result.weakness, K: ranked.K, N: ranked.N}
      : [];
  });
  reportSamples(all);
  for (const quantity of ["K", "N"] as const) {
    const values = all.map((each) => each[quantity]);
    report(
      `90% intervals that cover the true ${quantity}`,
      values.filter((rank) => Math.abs(rank - 0.5) < 0.45).length
    );
    report(`Its ranks' distance from uniform (chance passes 1.36 once in 20)`, distanceFromUniform(values));
  }
}

export function effectRanks() {
  const all = span(1, MODELS_WITH_EFFECTS).flatMap((seed) => {
    const {result, ranks} = rankEffects(seed, 1000) ?? {};
    return result && ranks ? {diagnostics: result.diagnostics, weakness: result.weakness, ranks} : [];
  });
  reportSamples(all);
  for (const column of new Set(all.flatMap(({ranks}) => Object.keys(ranks)))) {
    const values = all.flatMap(({ranks}) => ranks[column] ?? []);
    const covered = values.filter((rank) => Math.abs(rank - 0.5) < 0.45).length;
    report(`90% intervals that cover the true ${column}`, covered, `of ${values.length}`);
    report(`Its ranks' distance from uniform (chance passes 1.36 once in 20)`, distanceFromUniform(values));
  }
}
