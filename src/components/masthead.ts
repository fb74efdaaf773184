import {scenarioLabel, scenarioNames} from "./kit/scenario.js";
import {WARNINGS_ANCHOR} from "./page/placement.js";
import {countOf} from "./kit/format.js";
import {caveatSentence} from "./opening.js";
import {builder, type Child} from "./page/dom.js";
import {presentationOf} from "./presentation.js";
import type {Report} from "./report.js";
import {reportWarnings, scenariosAmong} from "./warnings.js";

/** More warnings than this would push the finding off the first screen. */
const MOST_UNFOLDED = 2;

/** What stands above a report: its warnings, and the author's caveat unless the finding will carry it. */
export function warningsBox(document: Document, report: Report): HTMLElement[] {
  const h = builder(document);
  const {notebook} = report.assessment;
  const caveat = notebook !== undefined && !/\bfinding\(/.test(notebook) && caveatSentence(report);
  const ofCaveat = caveat ? [h("div", {class: "warnings caveat", role: "note"}, h("p", {}, caveat))] : [];
  return [...ofCaveat, ...warningList(document, report)];
}

/**
 * Every warning of the fits and of the reading of the data, each once, with the scenarios that it concerns. Those of
 * the base case are always in view, and so is any weak sample.
 */
function warningList(document: Document, report: Report): HTMLElement[] {
  const h = builder(document);
  const names = scenarioNames(report);
  const {notebook} = report.assessment;
  const toldInFull = notebook === undefined ? presentationOf(report).cautions(report) : [];
  const shortened = (text: string): string =>
    toldInFull.includes(text) ? `${text.split(/(?<=\.) (?=\p{Lu})/u)[0]} The paragraph below says more.` : text;
  const ofFits = reportWarnings(report).map(({text, scenarios}) => {
    const who =
      scenarios.length < names.length && scenariosAmong(scenarios, names, (name) => scenarioLabel(report, name));
    const isWeakness = scenarios.some((name) => report.results[name].weakness === text);
    // The default report opens with the base case's reason, just below.
    const isToldBelow = notebook === undefined && report.results[names[0]].weakness === text;
    const told = isToldBelow ? "There is no result. The paragraph below says why." : shortened(text);
    const item = h("li", {}, isWeakness ? h("strong", {}, told) : told, who && h("small", {}, ` (${who})`));
    return {isInView: isWeakness || scenarios[0] === names[0], item};
  });
  const all = [...ofFits, ...report.assessment.warnings.map((text) => ({isInView: true, item: h("li", {}, text)}))];
  if (all.length === 0) return [];
  const folded = all.length > MOST_UNFOLDED ? all.filter(({isInView}) => !isInView) : [];
  const listOf = (some: typeof all): Child =>
    some.length > 0 &&
    h(
      "ul",
      {},
      some.map(({item}) => item)
    );
  return [
    h(
      "div",
      {class: "warnings", role: "note", id: WARNINGS_ANCHOR},
      h("p", {}, h("strong", {}, `${countOf(all.length, "warning")} about these results`)),
      listOf(all.filter((warning) => !folded.includes(warning))),
      folded.length > 0 && h("details", {}, h("summary", {}, `${folded.length} for other scenarios`), listOf(folded))
    )
  ];
}
