import type {Presentation} from "./exhibit.js";
import {scenarioLabel} from "./kit/scenario.js";
import type {Report} from "./report.js";
import {withoutWeakSamples} from "./weak-samples.js";

/** What is said in place of the headline's numbers, when the base case's sample is too weak to give any. */
export function noResultSentences(report: Report): string | undefined {
  const {scenarios} = report.assessment;
  const {weakness} = report.results[scenarios[0].name];
  const whose = scenarios.length > 1 ? ` for the base case, “${scenarioLabel(report, scenarios[0].name)}”` : "";
  return weakness && `No estimate is given${whose}. ${weakness}`;
}

export function caveatSentence({assessment: {caveat}}: Pick<Report, "assessment">): string | undefined {
  return caveat && `Caveat: ${caveat}`;
}

export interface CandidPresentation extends Presentation {
  /** What must travel with the headline's numbers: what the model doubts of them, and the author's caveat. */
  cautions(report: Report): string[];
}

/** Adds what holds for every model: a weak sample is no result, and the finding carries its cautions. */
export function candid(
  model: Presentation,
  doubtsOf: (report: Report) => string | string[] | undefined
): CandidPresentation {
  function cautions(report: Report): string[] {
    const doubts = noResultSentences(report) ? undefined : doubtsOf(report);
    return [doubts, caveatSentence(report)].flat().filter((caution) => caution !== undefined);
  }
  function finding(report: Report): {text: string; exhibit: string} {
    const {text, exhibit} = model.finding(report);
    return {text: [noResultSentences(report) ?? text, ...cautions(report)].join(" "), exhibit};
  }
  return {...model, exhibits: withoutWeakSamples(model.exhibits), finding, cautions};
}
