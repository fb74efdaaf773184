import type {Random} from "../../statistics/random.js";
import {summarise} from "../../statistics/summary.js";
import {Paths} from "../projection/paths.js";
import type {Projector} from "../projection/projector.js";
import type {ForecastRow} from "../results.js";
import {predictionsOf} from "./predictions.js";

/** Enough to place a median within 4% of its standard deviation. */
const MOST_DRAWS = 1000;

/** What each series would have been in each year of `report.abundance`, where it is proportional to abundance. */
export function forecastRows(projector: Projector, records: Float64Array, random: Random): ForecastRow[] {
  const {input, observations} = projector.plan;
  if (input.report.abundance.length === 0) return [];
  const paths = new Paths(projector, records, MOST_DRAWS);
  return observations.flatMap((planned) => {
    if (planned.steps.length === 0) return [];
    const catchabilities = predictionsOf(planned, projector, records, paths.draws, random).map(
      ({catchability}) => catchability
    );
    if (catchabilities[0] === undefined) return [];
    return input.report.abundance.map((year) => {
      const values = paths.of(planned.group, year - input.years.first).map((whales, i) => catchabilities[i]! * whales);
      const {estimate, p05, p95, estimateError} = summarise("", "", values, values.length);
      return {observation: planned.observation.name, year, predicted: estimate, p05, p95, error: estimateError};
    });
  });
}
