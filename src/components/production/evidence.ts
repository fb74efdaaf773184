import {group} from "d3";
import {columnName} from "../../engine/model.js";
import {estimateCell} from "../common/result-cells.js";
import {titled} from "../common/subjects.js";
import type {TableExhibit} from "../exhibit.js";
import {
  formatFixed,
  formatList,
  formatNumber,
  formatPercent,
  quantityName,
  scenarioCell,
  scenarioLabel,
  summaryOf
} from "../kit/index.js";
import {type Report, rowsOf} from "../report.js";
import type {AverageRow, EvidenceRow} from "../../engine/production/results.js";

function cautions(report: Report, rows: EvidenceRow[]): string[] {
  return [...group(rows, ({caution}) => caution)]
    .filter(([caution]) => caution)
    .map(
      ([caution, own]) => `${formatList(own.map(({scenario}) => `“${scenarioLabel(report, scenario)}”`))}: ${caution}`
    );
}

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
        ...own.map(({scenario, logEvidence, error, bayesFactor, weight, caution}) => ({
          cells: [
            scenarioCell(report, scenario),
            {text: formatFixed(logEvidence, 2), detail: `±${formatNumber(error, 1)}`},
            {
              text: formatNumber(bayesFactor ?? NaN, 2),
              ...(caution && {detail: "priors on size differ", tone: "warn" as const})
            },
            ...(hasWeights ? [{text: formatPercent(weight ?? NaN)}] : [])
          ]
        }))
      ]),
      notes: [
        "Evidence is the mean likelihood over the prior that the model keeps. It can be compared only within a group, " +
          "whose scenarios have the same observations and likelihoods, and it depends on the width of every prior.",
        ...cautions(report, rows),
        ...new Set(report.checks.flatMap(({check, caveat}) => (check === "log-evidence" && caveat) || []))
      ],
      data: rows.map(({scenario, logEvidence, error, against, bayesFactor, weight, caution}) => ({
        scenario,
        log_evidence: logEvidence,
        error,
        against,
        bayes_factor: bayesFactor,
        weight,
        caution
      }))
    };
  }
};

/** The stocks' quantities that every averaged scenario has, and the average lacks. */
function tellLeftOut(report: Report, rows: AverageRow[]): string | false {
  const {average} = report.assessment;
  const names = report.results[average[0]].summary
    .filter(({stock, quantity}) => stock && average.every((scenario) => summaryOf(report, scenario, stock, quantity)))
    .filter(({stock, quantity}) => !rows.some((row) => row.stock === stock && row.quantity === quantity))
    .map(({quantity}) => `“${quantityName(quantity, true)}”`);
  return names.length > 0 && `Left out, since the scenarios define it differently: ${formatList([...new Set(names)])}.`;
}

export const average: TableExhibit = {
  name: "average",
  kind: "table",
  scope: "all",
  applies: (report) => "average" in report.tables,
  caption: ({assessment}) =>
    `The average of ${formatList(assessment.average)}, each weighted by its evidence: medians and 90% intervals.`,
  render(report) {
    const rows = rowsOf<AverageRow>(report, "average");
    const averaged = rowsOf<EvidenceRow>(report, "evidence", report.assessment.average);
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
      notes: [
        averaged.some(({caution}) => caution !== averaged[0].caution) &&
          "These scenarios differ in a target’s range or a prior on K, so their weights depend on the widths of those priors.",
        tellLeftOut(report, rows)
      ].filter((note) => note !== false),
      data: rows
    };
  }
};
