import {scenarioLabel, scenarioNames} from "../../../src/components/kit/scenario.js";
import {builder} from "../../../src/components/page/dom.js";
import type {Report} from "../../../src/components/report.js";

export function masthead(document: Document, report: Report, title: string): HTMLElement {
  const h = builder(document);
  const {source} = report.assessment;
  return h("header", {class: "masthead"}, h("h1", {}, title), source && h("p", {class: "source"}, source));
}

/** Every warning of the fits and of the reading of the data, each once, with the scenarios that it concerns. */
export function warningsBox(document: Document, report: Report): HTMLElement[] {
  const h = builder(document);
  const names = scenarioNames(report);
  const ofFits = [...new Set(names.flatMap((name) => report.results[name].warnings))].map((warning) => {
    const concerned = names.filter((name) => report.results[name].warnings.includes(warning));
    const labels = concerned.map((name) => scenarioLabel(report, name)).join("; ");
    const who = names.length === 1 ? "" : concerned.length === names.length ? "Every scenario" : labels;
    return h("li", {}, who && h("strong", {}, `${who}. `), warning);
  });
  const items = [...ofFits, ...report.assessment.warnings.map((warning) => h("li", {}, warning))];
  if (items.length === 0) return [];
  const heading = h(
    "p",
    {},
    h("strong", {}, items.length === 1 ? "A warning about these results" : "Warnings about these results")
  );
  return [h("div", {class: "warnings", role: "note"}, heading, h("ul", {}, items))];
}
