import * as Plot from "@observablehq/plot";
import {group, max, min} from "d3";
import type {RetrospectiveRow} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, TableExhibit, View} from "../exhibit.js";
import {
  figure,
  formatCount,
  formatFixed,
  formatList,
  scenarioColor,
  scenarioSentence,
  selected,
  tooltip,
  unitLabel,
  yAxis,
  yearAxis,
  type Panel
} from "../kit/index.js";
import type {Report} from "../report.js";
import {band, bandKey, medianLine, spanOf} from "./marks.js";
import {baseOf, namesIn, rowsFor, stocksOf, trajectoryOf} from "./report.js";
import {NO_SUCH_STOCK} from "./trajectories.js";

interface Peeled {
  stock: string;
  full: RetrospectiveRow[];
  peels: {peel: number; lastYear: number; leftOut: boolean; rows: RetrospectiveRow[]; estimate: number; full: number}[];
  rho?: number | null;
}

/** The years before the shortest peel that the figure shows. */
const LEAD_IN_YEARS = 15;

function peeledIn(report: Report, view: View): Peeled[] {
  const base = baseOf(report);
  const byStock = group(
    rowsFor(report, "retrospective", base),
    (row) => row.stock,
    (row) => row.peel
  );
  return selected(view, [...byStock.keys()]).map((stock) => {
    const full = byStock.get(stock)!.get(0) ?? [];
    const peels = [...byStock.get(stock)!]
      .filter(([peel]) => peel > 0)
      .map(([peel, rows]) => {
        const {lastYear, leftOut} = rows[0];
        const at = (series: RetrospectiveRow[]) => series.find(({year}) => year === lastYear)?.estimate ?? NaN;
        return {peel, lastYear, leftOut: leftOut === 1, rows, estimate: at(rows), full: at(full)};
      });
    const rho = report.checks.find((row) => row.check === "mohn-rho" && row.subject === stock)?.value;
    return {stock, full, peels, rho};
  });
}

const applies = (report: Report): boolean =>
  rowsFor(report, "retrospective", baseOf(report)).some(({peel}) => peel > 0);
const subjects = (report: Report): string[] => namesIn(report, stocksOf, [baseOf(report)]);
const PEEL = {label: "Refit, to its last year of data", color: "currentColor", shape: "interval"} as const;
const LEFT_OUT = {label: "Refit that says too little to count", color: "currentColor", dash: "2 3"};

function peelPanel(report: Report, view: View, {stock, full, peels, rho}: Peeled): Panel {
  const base = baseOf(report);
  const color = scenarioColor(report, base);
  const last = max(full, ({year}) => year)!;
  const first = Math.max(full[0].year, min(peels, ({lastYear}) => lastYear)! - LEAD_IN_YEARS);
  const recent = <Row extends {year: number}>(rows: Row[]) => rows.filter(({year}) => year >= first && year <= last);
  const envelope = recent(trajectoryOf(report, base, stock));
  const points = recent([...full, ...peels.flatMap(({rows}) => rows)]);
  return {
    title: titled(report, "stocks", stock, base) + (rho == null ? "" : `, ρ = ${formatFixed(rho, 3)}`),
    plot: (width) => ({
      ...yearAxis(first, last, width),
      ...yAxis({
        label: unitLabel(report),
        values: [...spanOf(envelope), ...points.map(({estimate}) => estimate)],
        zero: false
      }),
      marks: [
        band(envelope, color),
        medianLine(recent(full), {color}),
        peels.map(({rows, leftOut}) =>
          Plot.line(recent(rows), {
            x: "year",
            y: "estimate",
            strokeWidth: 1,
            strokeDasharray: leftOut ? LEFT_OUT.dash : undefined
          })
        ),
        Plot.dot(
          peels.filter(({leftOut}) => !leftOut),
          {x: "lastYear", y: "estimate", r: 3, fill: PEEL.color}
        ),
        tooltip(view, points, {
          x: ({year}) => year,
          y: ({estimate}) => estimate,
          text: (row) =>
            `${row.peel ? `Data to ${row.lastYear}` : "All data"}\n${row.year}: ${formatCount(row.estimate)}`
        })
      ]
    })
  };
}

export const retrospective: FigureExhibit = {
  name: "retrospective",
  kind: "figure",
  scope: "all",
  applies,
  subjects,
  caption: (report) =>
    "Median abundance when the last years of data are dropped and the model is refitted. Each dot marks a refit’s " +
    `last year. Dots all on one side of the full fit suggest a bias.${scenarioSentence(report, baseOf(report))}`,
  describe: (report, view) =>
    peeledIn(report, view)
      .map(({stock, peels}) => {
        const ends = peels.map(
          (one) => `${formatCount(one.estimate)} against ${formatCount(one.full)} in ${one.lastYear}`
        );
        return `For ${stock}, refit against full fit: ${ends.join("; ")}.`;
      })
      .join(" ") || NO_SUCH_STOCK,
  render(report, view) {
    const peeled = peeledIn(report, view);
    if (!peeled.length) return NO_SUCH_STOCK;
    const color = scenarioColor(report, baseOf(report));
    return figure(view, {
      label: "Retrospective fits",
      legend: [
        {label: "All data", color},
        bandKey("Its 90% interval", color),
        PEEL,
        ...(peeled.some(({peels}) => peels.some(({leftOut}) => leftOut)) ? [LEFT_OUT] : [])
      ],
      panels: peeled.map((one) => peelPanel(report, view, one))
    });
  }
};

export const mohnRho: TableExhibit = {
  name: "mohn-rho",
  kind: "table",
  scope: "all",
  folded: true,
  applies,
  subjects,
  caption: (report) =>
    "The years compared for Mohn’s ρ, which is the mean of (refit − full) ÷ full in each refit’s last year." +
    scenarioSentence(report, baseOf(report)),
  render(report, view) {
    const peeled = peeledIn(report, view);
    if (!peeled.length) return NO_SUCH_STOCK;
    return {
      columns: [
        {text: "Last year of data"},
        ...["Refit", "Full fit", "Relative difference"].map((text) => ({text, numeric: true}))
      ],
      rows: peeled.flatMap(({stock, peels, rho}) => [
        {heading: titled(report, "stocks", stock, baseOf(report))},
        ...peels.map(({lastYear, leftOut, estimate, full}) => ({
          cells: [
            ...[String(lastYear), formatCount(estimate), formatCount(full)].map((text) => ({text})),
            {text: formatFixed(estimate / full - 1, 3), ...(leftOut && {detail: "left out", tone: "muted" as const})}
          ]
        })),
        {cells: ["Mohn’s ρ", "", "", formatFixed(rho ?? NaN, 3)].map((text) => ({text}))}
      ]),
      notes: [
        ...group(
          report.checks.filter(({check, note}) => check === "mohn-rho" && note),
          ({note}) => note
        )
      ].map(([note, rows]) => `${formatList(rows.map(({subject}) => subject))}. ${note}`),
      data: peeled.flatMap(({stock, peels}) =>
        peels.map(({lastYear, leftOut, estimate, full}) => ({
          stock,
          last_year: lastYear,
          refit: estimate,
          full,
          left_out: Number(leftOut)
        }))
      )
    };
  }
};
