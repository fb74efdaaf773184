import type {StockStatus} from "./exhibit.js";
import type {Headline} from "./headline.js";
import {countOf, formatCount, formatDepletion, formatRange} from "./kit/format.js";
import {builder, type Builder} from "./page/dom.js";
import {WARNINGS_ANCHOR} from "./page/placement.js";
import {pathSegment} from "./paths.js";

/** The status of every stock, with a section for each assessment. */
export function statusList(document: Document, headlines: Headline[]): HTMLElement {
  const h = builder(document);
  const fullest = Math.max(1, ...headlines.flatMap(({status}) => lines(status).map(({depletion}) => depletion.p95)));
  const sections = headlines.map((headline) => {
    const {id, title, source, baseCase, scenarioCount, warningCount, status, noResult, cautions, sidePages} = headline;
    const notes = [...(noResult ? [noResult] : []), ...cautions].map((text) => h("p", {}, text));
    const href = `./${encodeURI(pathSegment(id))}/`;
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
        lines(status).map((line) => statusRow(h, line, fullest))
      )
    );
    return h(
      "section",
      {class: "assessment"},
      h("h2", {}, h("a", {href, rel: "external"}, title)),
      source && h("p", {class: "source"}, source),
      !noResult && table,
      notes.length > 0 && h("div", {class: "warnings", role: "note"}, notes),
      h(
        "p",
        {class: "table-note"},
        `Base case: ${baseCase}. `,
        warningCount > 0 && [
          h(
            "a",
            {href: `${href}#${WARNINGS_ANCHOR}`, rel: "external", class: "scenario-warnings"},
            countOf(warningCount, "warning")
          ),
          " "
        ],
        h("a", {href, rel: "external"}, `Read the report, with ${countOf(scenarioCount, "scenario")}`),
        sidePages.map(({name, invitation}) => [
          " · ",
          h("a", {href: `${href}${name}.html`, rel: "external"}, invitation)
        ])
      )
    );
  });
  return h("div", {class: "front"}, sections);
}

/** Mature females have a line of their own, under their stock's. */
function lines(status: StockStatus[]): StockStatus[] {
  return status.flatMap((own) =>
    own.matureFemales ? [own, {...own, ...own.matureFemales, stock: `${own.stock}, mature females`, unit: ""}] : [own]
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
