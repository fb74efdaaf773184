import type {StockStatus} from "../../src/components/exhibit.js";
import {countOf, formatCount, formatDepletion, formatRange} from "../../src/components/kit/format.js";
import {builder, type Builder} from "../../src/components/page/dom.js";
import {WARNINGS_ANCHOR} from "../../src/components/page/placement.js";
import {version} from "../package.js";
import {emptyDocument} from "./markup.js";
import type {SiteReport} from "./navigation.js";

export const FRONT_TITLE = "The status of each stock";

/** The page that lists every stock. `removed` are the titles that only the previous data had. */
export function frontPage(reports: SiteReport[], removed: string[]): HTMLElement {
  const h = builder(emptyDocument());
  const fullest = Math.max(1, ...reports.flatMap(({page}) => page.status.map(({depletion}) => depletion.p95)));
  const sections = reports.map(({segment, result, page, sidePages}) => {
    const {source, scenarios} = result.assessment;
    const href = `./${encodeURI(segment)}/`;
    const warnings = result.fits[0].warnings.length;
    const columns = ["Stock", "Year", "Abundance", "Share of K"];
    const table = h(
      "table",
      {},
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          columns.map((text, i) => h("th", {scope: "col", class: i > 0 && "numeric"}, text)),
          h("th", {scope: "col", class: "numeric"}, "From none to K")
        )
      ),
      h(
        "tbody",
        {},
        page.status.map((status) => statusRow(h, status, fullest))
      )
    );
    return h(
      "section",
      {class: "assessment"},
      h("h2", {}, h("a", {href, rel: "external"}, page.title)),
      source && h("p", {class: "source"}, source),
      table,
      h(
        "p",
        {class: "table-note"},
        `Base case: ${scenarios[0].title ?? scenarios[0].name}. `,
        warnings > 0 && [
          h(
            "a",
            {href: `${href}#${WARNINGS_ANCHOR}`, rel: "external", class: "scenario-warnings"},
            countOf(warnings, "warning")
          ),
          " "
        ],
        h("a", {href, rel: "external"}, `Read the report, with ${countOf(scenarios.length, "scenario")}`),
        sidePages.map(({name, invitation}) => [
          " · ",
          h("a", {href: `${href}${name}.html`, rel: "external"}, invitation)
        ])
      )
    );
  });
  const lead =
    "Each assessment's base case, with 90% intervals. K is the carrying capacity: the size of the stock before the first catch.";
  return h(
    "div",
    {class: "front"},
    h("header", {class: "masthead"}, h("h1", {}, FRONT_TITLE), h("p", {class: "source"}, lead)),
    sections,
    removed.length > 0 && h("p", {}, `Removed since the previous data: ${removed.join("; ")}.`),
    h("p", {class: "table-note"}, `Computed from the data by Rorqual ${version}.`)
  );
}

function statusRow(h: Builder, {stock, unit, year, abundance, depletion}: StockStatus, fullest: number): HTMLElement {
  const cell = ({estimate, p05, p95}: StockStatus["abundance"], format: (value: number) => string, suffix?: string) =>
    h(
      "td",
      {class: "numeric"},
      h("b", {}, format(estimate)),
      suffix && ` ${suffix}`,
      " ",
      format(p05) !== format(p95) && h("small", {}, formatRange(format(p05), format(p95)))
    );
  const at = (share: number): string => `${((100 * share) / fullest).toFixed(1)}%`;
  const gauge = h(
    "div",
    {class: "gauge", "aria-hidden": "true"},
    h("span", {class: "gauge-track", style: `width:${at(1)}`}),
    h("span", {class: "gauge-interval", style: `left:${at(depletion.p05)};width:${at(depletion.p95 - depletion.p05)}`}),
    h("span", {class: "gauge-estimate", style: `left:${at(depletion.estimate)}`})
  );
  return h(
    "tr",
    {},
    h("th", {scope: "row"}, stock),
    h("td", {class: "numeric"}, String(year)),
    cell(abundance, formatCount, unit),
    cell(depletion, formatDepletion),
    h("td", {}, gauge)
  );
}
