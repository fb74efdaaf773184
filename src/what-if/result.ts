import {builder} from "../components/page/dom.js";
import {saveCsv} from "../components/page/download.js";
import {tableCsv, tableElement} from "../components/page/table.js";
import type {Report} from "../components/report.js";
import {comparisonTable} from "./comparison.js";
import type {Answer} from "./messages.js";
import {whatIfModelOf} from "./models.js";

/** The report’s result, with the reader's over it once there is one. */
export function resultElements(published: Report, scenario: string, width: number, answer?: Answer): Element[] {
  const h = builder(document);
  const {weakness} = published.results[scenario];
  const noResult = weakness ? [h("p", {class: "what-if-warning"}, `The report has no result here. ${weakness}`)] : [];
  if (weakness && !answer) return noResult;
  const report = weakness ? withoutResult(published, scenario) : published;
  const {figuresOf, compare} = whatIfModelOf(report);
  const [lead, ...figures] = figuresOf(report, {scenarios: [scenario], width, document, interactive: true}, answer);
  const table = comparisonTable(compare(report, scenario, answer), answer);
  const {caveat} = report.assessment;
  const warnings = answer?.warnings ?? report.results[scenario].warnings;
  return [
    ...noResult,
    lead,
    ...warnings.map((warning) => h("p", {class: "what-if-warning"}, warning)),
    tableElement(table, {document, label: "The report’s results and yours"}),
    ...(caveat ? [h("p", {class: "what-if-warning"}, caveat)] : []),
    ...figures,
    ...(answer ? [keepsakes(answer, () => saveCsv(answer.name, tableCsv(table)))] : [])
  ];
}

/** A reader's change may mend a weak fit, and is then shown alone. */
function withoutResult(report: Report, scenario: string): Report {
  return {...report, tables: {}, results: {[scenario]: {...report.results[scenario], summary: []}}};
}

function keepsakes({yaml, name, description}: Answer, download: () => void): HTMLElement {
  const h = builder(document);
  const code = h("pre", {tabindex: 0, "data-scenario": name}, yaml);
  const copy = h("button", {type: "button"}, "Copy the scenario");
  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(yaml);
      copy.textContent = "Copied";
    } catch {
      // A page that is not served securely has no clipboard.
      getSelection()?.selectAllChildren(code);
      copy.textContent = "Selected: now copy it";
    }
  });
  const save = h("button", {type: "button"}, "Download your summary as CSV");
  save.addEventListener("click", download);
  return h(
    "section",
    {},
    h("p", {class: "table-note"}, `Your fit: ${description}.`),
    h("h2", {}, "Keep it"),
    h(
      "p",
      {},
      "This page’s address holds your changes, so you can send it. To make them part of the assessment, add this to the ",
      h("code", {}, "scenarios"),
      " of ",
      h("code", {}, "assessment.yaml"),
      ", and run it with ",
      h("code", {}, `rorqual run FOLDER --scenario ${name}`),
      "."
    ),
    code,
    h("p", {class: "what-if-buttons"}, copy, save)
  );
}
