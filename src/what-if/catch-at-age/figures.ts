import * as Plot from "@observablehq/plot";
import {groups, max, sum} from "d3";
import {AGE_BAR, ageAxis} from "../../components/catch-at-age/age-axis.js";
import {inputOf, tableOf} from "../../components/catch-at-age/report.js";
import type {View} from "../../components/exhibit.js";
import {
  formatEstimate,
  formatFixed,
  NEUTRAL,
  projectionLine,
  scenarioColor,
  yearAxis
} from "../../components/kit/index.js";
import type {Report} from "../../components/report.js";
import type {CatchAtAgeInput} from "../../engine/catch-at-age/input.js";
import type {CatchAtAgeTables} from "../../engine/catch-at-age/results.js";
import type {Answer} from "../messages.js";
import {byYear, type Overlay, overlayFigure, type OverlayPanel, type Point} from "../overlay.js";

/** One table's rows from the report and from the reader, for each panel that either has. */
type Pairs = <Table extends keyof CatchAtAgeTables>(
  table: Table,
  titleOf: (row: CatchAtAgeTables[Table][number]) => string | false
) => {title: string; reported: CatchAtAgeTables[Table][number][]; own: CatchAtAgeTables[Table][number][]}[];

type Figure = Omit<Overlay, "color">;

export function figuresOf(report: Report, view: View, answer?: Answer): SVGSVGElement[] {
  const [scenario] = view.scenarios;
  const pairs: Pairs = (table, titleOf) => {
    const reported = tableOf(report, table, [scenario]) as CatchAtAgeTables[typeof table][number][];
    const own = (answer?.tables[table] ?? []) as typeof reported;
    return groups([...reported, ...own], titleOf).flatMap(([title]) => {
      const isIn = (row: (typeof own)[number]): boolean => titleOf(row) === title;
      return title ? {title, reported: reported.filter(isIn), own: own.filter(isIn)} : [];
    });
  };
  const input = (answer?.input as CatchAtAgeInput | undefined) ?? inputOf(report, scenario);
  return [trajectories(pairs, input), missing(pairs), selectivity(pairs), ages(pairs)]
    .filter(({panels}) => panels.length > 0)
    .map((figure) => overlayFigure(view, {...figure, color: scenarioColor(report, scenario)}));
}

function trajectories(pairs: Pairs, {years, stocks}: CatchAtAgeInput): Figure {
  const present = years.present ?? years.last;
  return {
    label: "Mature females",
    unit: "Mature females",
    line: "estimate",
    format: (point) => formatEstimate("K", point),
    legend: [{label: "Abundance estimate", shape: "dot"}],
    panels: pairs("trajectories", ({name, kind}) => kind === "mature-females" && name).map(({title, reported, own}) => {
      const span = [...reported, ...own].map(({year}) => year);
      const estimates = stocks.find(({name}) => name === title)?.matureFemales ?? [];
      return {
        title: `Stock ${title}`,
        reported: byYear(reported),
        own: byYear(own),
        axis: (width) => yearAxis(Math.min(...span), Math.max(...span), width),
        backdrop: {
          marks: [
            projectionLine(present, years.last),
            Plot.dot(estimates, {x: "year", y: "estimate", r: 3, fill: "currentColor"})
          ],
          values: estimates.map(({estimate}) => estimate)
        },
        told: {text: `Mature females of stock ${title} in ${present}`, x: present}
      };
    })
  };
}

/** The text alternative tells of the age at which the two differ most, or else of the report's highest. */
function panelByAge(title: string, reported: Point[], own: Point[]): OverlayPanel {
  const gaps = reported.map(({estimate}, age) => Math.abs(estimate - (own[age]?.estimate ?? 0)));
  const age = Math.max(0, gaps.indexOf(max(gaps)!));
  return {
    title,
    reported,
    own,
    axis: (width) => ageAxis(Math.max(reported.length, own.length) - 1, width),
    told: {text: `${title}, at age ${age}`, x: age}
  };
}

const pointAt = (x: number, estimate: number): Point => ({x, estimate, p05: NaN, p95: NaN});

function missing(pairs: Pairs): Figure {
  const shares = (rows: CatchAtAgeTables["standing"]): Point[] => {
    const total = sum(rows, ({whales}) => whales);
    return rows.map(({age, whales, seen}) => pointAt(age, (100 * (whales - seen)) / total));
  };
  return {
    label: "Whales missing from the catches",
    unit: "% of the stock",
    line: "estimate",
    format: ({estimate}) => `${formatFixed(estimate, 1)}%`,
    panels: pairs("standing", ({stock, region}) => !region && `Missing from the catches of stock ${stock}`).map(
      ({title, reported, own}) => panelByAge(title, shares(reported), shares(own))
    )
  };
}

function selectivity(pairs: Pairs): Figure {
  const points = (rows: CatchAtAgeTables["selectivity"]): Point[] => rows.map((row) => ({...row, x: row.age}));
  return {
    label: "Selectivity at age",
    unit: "Selectivity",
    line: "estimate",
    format: (point) => formatEstimate("selectivity", point),
    panels: pairs("selectivity", ({period, region, sex}) =>
      region ? `Selectivity in region ${region}${sex && `, ${sex}s`} (${period})` : `Fixed selectivity (${period})`
    ).map(({title, reported, own}) => panelByAge(title, points(reported), points(own)))
  };
}

function ages(pairs: Pairs): Figure {
  const points = (rows: CatchAtAgeTables["composition"]): Point[] =>
    rows.map(({age, expected}) => pointAt(age, expected));
  return {
    label: "Observed against fitted ages",
    unit: "Whales, all years together",
    line: "fit",
    format: ({estimate}) => formatFixed(estimate, 1),
    legend: [{label: "Observed", shape: "square", color: NEUTRAL, opacity: 0.4}],
    panels: pairs("composition", ({region, sex}) => `Ages of ${sex}s in region ${region}`).map(
      ({title, reported, own}) => {
        const rows = own.length > 0 ? own : reported;
        return {
          ...panelByAge(title, points(reported), points(own)),
          backdrop: {
            marks: Plot.rect(rows, {...AGE_BAR, y1: 0, y2: "observed", fill: NEUTRAL, fillOpacity: 0.4}),
            values: rows.map(({observed}) => observed)
          }
        };
      }
    )
  };
}
