import type {View} from "../../components/exhibit.js";
import {formatEstimate, projectionLine, scenarioColor, unitLabel, yearAxis} from "../../components/kit/index.js";
import {inputOf, populationTitle, stocksAndPartsOf, trajectoryOf} from "../../components/production/report.js";
import type {Report} from "../../components/report.js";
import type {SummaryRow, TrajectoryRow} from "../../engine/model.js";
import {type Comparison, relativeChange} from "../comparison.js";
import type {Answer} from "../messages.js";
import {byYear, overlayFigure} from "../overlay.js";

/** A move of fewer Monte Carlo errors than this could be noise. */
const NOISE_IN_ERRORS = 3;

export function figuresOf(report: Report, view: View, answer?: Answer): SVGSVGElement[] {
  const [scenario] = view.scenarios;
  const input = inputOf(report, scenario);
  const {first, present, last} = input.years;
  const trajectories = (answer?.tables.trajectories ?? []) as TrajectoryRow[];
  const abundance = overlayFigure(view, {
    label: "Abundance",
    unit: unitLabel(report),
    color: scenarioColor(report, scenario),
    line: "median",
    format: (point) => formatEstimate("K", point),
    panels: stocksAndPartsOf(input).map(({name}) => {
      const own = byYear(trajectories.filter((row) => row.name === name));
      return {
        title: populationTitle(report, scenario, name),
        reported: byYear(trajectoryOf(report, scenario, name)),
        own,
        axis: (width) => yearAxis(Math.min(first, own[0]?.x ?? first), Math.max(last, own.at(-1)?.x ?? last), width),
        backdrop: {marks: projectionLine(present, last)},
        told: {text: `Abundance of ${name} in ${present}`, x: present}
      };
    })
  });
  return [abundance];
}

/** Likelihoods are left out, as other data give other values. */
export function compare(report: Report, scenario: string, answer?: Answer): Comparison {
  const shown = (rows: SummaryRow[] = []): SummaryRow[] => rows.filter(({quantity}) => !quantity.startsWith("nll:"));
  return {
    reported: shown(report.results[scenario].summary),
    own: shown(answer?.summary),
    changeHeading: "Change in median",
    change: (before, after) =>
      Math.abs(after.estimate - before.estimate) <=
      NOISE_IN_ERRORS * Math.hypot(before.estimateError, after.estimateError)
        ? {text: "within noise", tone: "muted"}
        : relativeChange(before, after),
    notes: [`Medians, with 90% intervals. A change within ${NOISE_IN_ERRORS} Monte Carlo errors counts as noise.`]
  };
}
