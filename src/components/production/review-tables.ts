import {group} from "d3";
import {columnName} from "../../engine/model.js";
import {estimateCell} from "../common/result-cells.js";
import {titled} from "../common/subjects.js";
import type {TableCell, TableExhibit} from "../exhibit.js";
import {
  formatFixed,
  formatList,
  formatNumber,
  formatPercent,
  formatPValue,
  MISSING,
  quantityName,
  scenarioCell,
  scenarioLabel,
  scenarioSentence,
  selected
} from "../kit/index.js";
import {rowsOf, type Report} from "../report.js";
import type {AverageRow, EvidenceRow, SensitivityRow} from "../../engine/production/results.js";
import {isPredicted, seriesIn} from "./fits.js";
import {NO_OBSERVATIONS, observationNames} from "./likelihoods.js";
import {rowsFor} from "./report.js";

/** The verdict is the engine's, so that a table and the checklist cannot disagree. */
export function checkedCell(
  report: Report,
  scenario: string,
  check: string,
  subject: string | null,
  text: string
): TableCell {
  const isFlagged = report.checks.some(
    (row) =>
      row.verdict === "flag" &&
      row.scenario === scenario &&
      row.check === check &&
      (subject === null || row.subject === subject)
  );
  return isFlagged ? {text, detail: "flagged", tone: "warn"} : {text};
}

export const predictive: TableExhibit = {
  name: "predictive",
  kind: "table",
  scope: "one",
  applies: (report) => "predictive" in report.tables,
  subjects: observationNames,
  caption: (report, {scenarios: [scenario]}) =>
    "Posterior predictive checks. p is the probability that data simulated from the fit are at least as discrepant " +
    `as the real data. Under 0.05, the model does not explain the series.${scenarioSentence(report, scenario)}`,
  render(report, view) {
    const [scenario] = view.scenarios;
    const checked = seriesIn(report, view).flatMap(({observation, title, rows}) =>
      rowsFor(report, "predictive", scenario)
        .filter((row) => row.observation === observation.name)
        .map((row) => ({...row, title, inside: rows.filter(isPredicted).length, values: rows.length}))
    );
    if (!checked.length) return NO_OBSERVATIONS;
    return {
      columns: [
        {text: "Series"},
        {text: "Discrepancy"},
        {text: "p", numeric: true},
        {text: "In the 90% predictive interval", numeric: true}
      ],
      rows: checked.map(({observation, title, discrepancy, p, inside, values}) => ({
        cells: [
          {text: title},
          {text: discrepancy},
          checkedCell(report, scenario, "predictive-p", observation, formatPValue(p)),
          {text: `${inside} of ${values}`}
        ]
      })),
      data: checked.map(({observation, discrepancy, p, inside, values}) => ({
        scenario,
        observation,
        discrepancy,
        p,
        inside,
        values
      }))
    };
  }
};

export const priorSensitivity: TableExhibit = {
  name: "prior-sensitivity",
  kind: "table",
  scope: "one",
  applies: (report) => "sensitivity" in report.tables,
  subjects: (report) => [...new Set(rowsOf<SensitivityRow>(report, "sensitivity").map(({parameter}) => parameter))],
  caption: (report, {scenarios: [scenario]}) =>
    `How far each result leans on the priors.${scenarioSentence(report, scenario)}`,
  render(report, view) {
    const [scenario] = view.scenarios;
    const rows = rowsFor(report, "sensitivity", scenario).filter(({parameter}) => selected(view, [parameter]).length);
    if (!rows.length) return "None of these quantities has a prior in this scenario.";
    const headings = ["Sensitivity to the priors", "Sensitivity to the data", "Overlap with the prior", "Near a bound"];
    return {
      columns: [{text: "Quantity"}, ...headings.map((text) => ({text, numeric: true}))],
      rows: rows.map(({parameter, prior, likelihood, overlap, edge, edgeShare}) => ({
        cells: [
          {text: quantityName(parameter)},
          checkedCell(report, scenario, "prior-sensitivity", parameter, formatFixed(prior, 3)),
          {text: formatFixed(likelihood, 3)},
          checkedCell(report, scenario, "prior-update", parameter, formatPercent(overlap)),
          checkedCell(
            report,
            scenario,
            "prior-bound",
            parameter,
            edgeShare ? `${formatPercent(edgeShare)} ${edge}` : MISSING
          )
        ]
      })),
      notes: [
        "Sensitivity is how far the posterior moves when the priors, or the likelihood, are raised to the powers 0.99 " +
          "and 1.01 (Kallioinen et al. 2023). A uniform prior is the same at any power, so its pull shows only in the last two columns.",
        "Overlap is with the prior that the model keeps: 100% means that the data say nothing. The last column is " +
          "the share of the posterior in the outer 5% of a bounded prior, at its fuller end."
      ],
      data: rows.map(({parameter, prior, likelihood, overlap, edge, edgeShare}) => ({
        scenario,
        parameter,
        prior,
        likelihood,
        overlap,
        edge,
        edge_share: edgeShare
      }))
    };
  }
};

export const evidence: TableExhibit = {
  name: "evidence",
  kind: "table",
  scope: "all",
  applies: (report) => "evidence" in report.tables,
  caption: () =>
    "Each scenario’s log marginal likelihood, with its Monte Carlo error. A Bayes factor above 1 favours a scenario " +
    "over the first of its group; between 1/3 and 3 the data hardly choose.",
  render(report, view) {
    const rows = rowsOf<EvidenceRow>(report, "evidence", view.scenarios);
    if (!rows.length) return "These scenarios have no observations to give evidence.";
    const hasWeights = rows.some(({weight}) => weight !== null);
    const headings = ["Log evidence", "Bayes factor", ...(hasWeights ? ["Weight in the average"] : [])];
    const groups = [...group(rows, ({against}) => against)].sort(([a], [b]) => Number(a === null) - Number(b === null));
    return {
      columns: [{text: "Scenario"}, ...headings.map((text) => ({text, numeric: true}))],
      rows: groups.flatMap(([against, own]) => [
        {heading: against === null ? "Comparable with no other" : `Compared with “${scenarioLabel(report, against)}”`},
        ...own.map(({scenario, logEvidence, error, bayesFactor, weight}) => ({
          cells: [
            scenarioCell(report, scenario),
            {text: formatFixed(logEvidence, 2), detail: `±${formatNumber(error, 1)}`},
            {text: formatNumber(bayesFactor ?? NaN, 2)},
            ...(hasWeights ? [{text: formatPercent(weight ?? NaN)}] : [])
          ]
        }))
      ]),
      notes: [
        "Evidence is the mean likelihood over the prior that the model keeps. It can be compared only within a group, " +
          "whose scenarios have the same observations and likelihoods, and it depends on the width of every prior."
      ],
      data: rows.map(({scenario, logEvidence, error, against, bayesFactor, weight}) => ({
        scenario,
        log_evidence: logEvidence,
        error,
        against,
        bayes_factor: bayesFactor,
        weight
      }))
    };
  }
};

export const average: TableExhibit = {
  name: "average",
  kind: "table",
  scope: "all",
  applies: (report) => "average" in report.tables,
  caption: ({assessment}) =>
    `The average of ${formatList(assessment.average)}, each weighted by its evidence: medians and 90% intervals.`,
  render(report) {
    const rows = rowsOf<AverageRow>(report, "average");
    return {
      columns: [{text: "Quantity"}, {text: "Average", numeric: true}],
      rows: [...group(rows, ({stock}) => stock)]
        .sort(([a], [b]) => Number(!a) - Number(!b))
        .flatMap(([stock, own]) => [
          {heading: stock ? titled(report, "stocks", stock) : "Whole model"},
          ...own.map((row) => ({
            cells: [{text: quantityName(row.quantity)}, estimateCell(columnName(stock, row.quantity), row)]
          }))
        ]),
      data: rows
    };
  }
};
