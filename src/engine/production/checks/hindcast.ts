// Kell, Kimoto and Kitakado (2016), "Evaluation of the prediction skill of stock assessment using hindcasting".
import {type Finding, isNear, judged, notApplicable} from "../../verdicts.js";
import type {Observation, ProductionInput} from "../input.js";
import type {HindcastRow} from "../results.js";
import {pointsOf, usedObservations} from "./measures.js";
import type {Peels} from "./peels.js";

type Row = Omit<HindcastRow, "scenario">;

const CHECK = "hindcast-mase";

/** How well each peel predicts the first year that it lacks, against the series' last value carried forward. */
export function hindcast(input: ProductionInput, {peels, stopped}: Peels): {findings: Finding[]; rows: Row[]} {
  if (peels.length === 0) return {findings: [notApplicable(CHECK, "", stopped!)], rows: []};
  const series = usedObservations(input).map((observation) => ({observation, rows: withheld(observation, peels)}));
  return {
    findings: series.map(({observation, rows}) =>
      rows.length > 0
        ? skill(observation.name, rows)
        : notApplicable(CHECK, observation.name, whyUntested(observation, peels))
    ),
    rows: series.flatMap(({rows}) => rows)
  };
}

/** The values of a series that a peel predicted. Errors are on the log scale, so a zero cannot be used. */
function withheld(observation: Observation, peels: Peels["peels"]): Row[] {
  const points = pointsOf(observation);
  return peels.toReversed().flatMap(({fit, withheldYear}) => {
    const forecast = fit.tables.forecasts.find((row) => row.observation === observation.name);
    const earlier = points.filter(({year}) => year < withheldYear);
    const latest = earlier.filter(({year}) => year === earlier.at(-1)!.year);
    if (!forecast || latest.length === 0) return [];
    const naive = Math.exp(mean(latest.map(({observed}) => Math.log(observed))));
    return points
      .filter(({year, observed}) => year === withheldYear && Math.min(observed, naive, forecast.predicted) > 0)
      .map(({observed}) => ({...forecast, observed, naive}));
  });
}

function whyUntested(observation: Observation, peels: Peels["peels"]): string {
  const years = pointsOf(observation).map(({year}) => year);
  if (!peels.some(({withheldYear}) => years.includes(withheldYear))) return "The peels withhold none of its values.";
  const isKept = peels.some(
    (peel) => years.includes(peel.withheldYear) && peel.observations.some(({name}) => name === observation.name)
  );
  return isKept
    ? "Its withheld values are zero, or not in proportion to abundance."
    : "It has too few earlier values to predict from.";
}

function skill(series: string, rows: Row[]): Finding {
  const [model, naive] = (["predicted", "naive"] as const).map((guess) =>
    mean(rows.map((row) => Math.abs(Math.log(row[guess] / row.observed))))
  );
  if (naive < 1e-12)
    return notApplicable(CHECK, series, "The withheld values repeat the last, which nothing can beat.");
  const mase = model / naive;
  const years = [...new Set(rows.map(({year}) => year))];
  if (years.length < 2)
    return notApplicable(
      CHECK,
      series,
      "Only one of its years is predicted, and one error says nothing of skill.",
      mase
    );
  return judged(CHECK, series, mase, mase >= 1 && "The model predicts it no better than its last value does.", {
    borderline: isNear(mase, 1, mean(rows.map(({error, predicted}) => error / predicted)) / naive),
    remarks: [`Years predicted: ${years.join(", ")}.`]
  });
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
