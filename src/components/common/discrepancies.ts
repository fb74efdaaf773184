import {group} from "d3";
import {columnName} from "../../engine/model.js";
import type {TableExhibit} from "../exhibit.js";
import {formatPrinted, formatQuantity, quantityName, scenarioLabel} from "../kit/index.js";
import {gapsOf, hasGaps, NOTHING_PRINTED, STATISTIC_NAMES} from "./agreement-figure.js";
import {pairingsOf} from "./agreement.js";
import {formatGap, publishedNotes} from "./result-cells.js";
import {ofSelectedStocks, summarisedStocks} from "./subjects.js";

export const discrepancies: TableExhibit = {
  name: "discrepancies",
  kind: "table",
  scope: "all",
  folded: true,
  applies: hasGaps,
  subjects: summarisedStocks,
  caption: () => "The printed estimates that differ from the recomputed ones, and the notes on the printed values.",
  render(report, view) {
    const gaps = gapsOf(report, view);
    if (!gaps.length) return NOTHING_PRINTED;
    const differing = gaps.filter((gap) => gap.agreement === "differs" && gap.statistic === "estimate");
    const notes = publishedNotes(view.scenarios.flatMap((name) => ofSelectedStocks(view, pairingsOf(report, name))));
    if (!differing.length) return ["No printed estimate differs from the recomputed one.", ...notes].join(" ");
    return {
      columns: [{text: "Quantity"}, ...["Printed", "Recomputed", "Gap"].map((text) => ({text, numeric: true}))],
      rows: [...group(differing, ({scenario}) => scenario)].flatMap(([scenario, own]) => [
        {heading: scenarioLabel(report, scenario)},
        ...own.map((gap) => ({
          cells: [
            {text: quantityName(columnName(gap.stock, gap.quantity))},
            {text: formatPrinted(gap.printed, gap.published!.precision.estimate)},
            {text: formatQuantity(gap.quantity, gap.recomputed)},
            {text: formatGap(gap.quantity, gap)}
          ]
        }))
      ]),
      notes: [...notes, "The download has every comparison, with those of the interval limits."],
      data: gaps.map(({scenario, stock, quantity, statistic, printed, recomputed, allowance, agreement}) => ({
        scenario,
        stock,
        quantity,
        statistic: STATISTIC_NAMES[statistic],
        printed,
        recomputed,
        allowance,
        agreement
      }))
    };
  }
};
