import {group} from "d3";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {figure, NEUTRAL, quantitySymbol, scenarioColor, scenarioSentence, selected} from "../kit/index.js";
import type {Report} from "../report.js";
import {describeSpread, INTERVAL_KEY, intervalPanel} from "./interval-panel.js";
import {baseOf, namesIn, rowsFor, stocksOf} from "./report.js";
import {NO_SUCH_STOCK} from "./trajectories.js";

function panelsIn(report: Report, view: View) {
  const base = baseOf(report);
  const all = rowsFor(report, "influence", base);
  const refits = [...new Set(["", ...all.map(({without}) => without)])];
  const byStock = group(
    all,
    (row) => row.stock,
    (row) => row.quantity
  );
  return selected(view, [...byStock.keys()]).flatMap((stock) =>
    [...byStock.get(stock)!].map(([quantity, own]) => ({
      stock,
      quantity,
      rows: refits.map((without) => ({
        label: without ? `Without ${titled(report, "observations", without, base)}` : "All data",
        color: without ? NEUTRAL : scenarioColor(report, base),
        value: own.find((row) => row.without === without)
      }))
    }))
  );
}

export const influence: FigureExhibit = {
  name: "influence",
  kind: "figure",
  scope: "all",
  applies: (report) => rowsFor(report, "influence", baseOf(report)).some(({without}) => without),
  subjects: (report) => namesIn(report, stocksOf, [baseOf(report)]),
  caption: (report) =>
    `The results when each series in turn is left out. The dashed line is the median with all the data.${scenarioSentence(report, baseOf(report))}`,
  describe: (report, view) =>
    panelsIn(report, view)
      .map(
        ({stock, quantity, rows}) =>
          `The median of ${quantitySymbol(quantity)} for ${stock} ${describeSpread(quantity, rows)}.`
      )
      .join(" ") || NO_SUCH_STOCK,
  render(report, view) {
    const panels = panelsIn(report, view).map(({stock, quantity, rows}) => ({
      ...intervalPanel(view, `${stock}: ${quantitySymbol(quantity)}`, quantity, rows, rows[0].value?.estimate),
      group: stock
    }));
    return panels.length
      ? figure(view, {label: "Results without each series", legend: [INTERVAL_KEY], panels})
      : NO_SUCH_STOCK;
  }
};
