import type {Exhibit, View} from "./exhibit.js";
import {formatList} from "./kit/format.js";
import {scenarioLabel, scenarioNames} from "./kit/scenario.js";
import type {Report, ReportFacts} from "./report.js";

/** What stands in a sentence for a number from a weak sample. */
export const NO_RESULT = "[no result]";

/** These show no estimate, and are what a reader needs to find out why a sample is weak. */
const ALWAYS_SHOWN = [
  ...["scenarios", "structure", "equations", "priors", "series", "map", "observation-data", "recapture-data"],
  ...["catches", "catches-by-longitude", "catch-differences", "catch-data", "catch-sectors", "effect-data"],
  ...["checks", "flags", "sampler", "rejections", "proposal"]
];

export function isWeak({results}: ReportFacts, scenario: string): boolean {
  return results[scenario]?.weakness !== undefined;
}

/** The exhibits, with any scenario whose sample is too weak left out of each one that shows estimates. */
export function withoutWeakSamples(exhibits: Exhibit[]): Exhibit[] {
  return exhibits.map((exhibit) => (ALWAYS_SHOWN.includes(exhibit.name) ? exhibit : guarded(exhibit)));
}

function guarded(exhibit: Exhibit): Exhibit {
  function split(report: Report, view: View): {sound?: View; reason: string} {
    const asked = exhibit.scope === "one" ? view.scenarios.slice(0, 1) : view.scenarios;
    const weak = asked.filter((name) => isWeak(report, name));
    if (weak.length === 0) return {sound: view, reason: ""};
    const scenarios = asked.filter((name) => !weak.includes(name));
    const labels = formatList(weak.map((name) => `“${scenarioLabel(report, name)}”`));
    const reason = `There is no result for ${labels}: the warnings at the top say why.`;
    return {reason, ...(scenarios.length > 0 && {sound: {...view, scenarios}})};
  }
  const ofSound =
    <Shown>(show: (report: Report, view: View) => Shown) =>
    (report: Report, view: View): Shown | string => {
      const {sound, reason} = split(report, view);
      return sound ? show(report, sound) : reason;
    };
  function caption(report: Report, view: View): string {
    const {sound, reason} = split(report, view);
    return sound && reason ? `${exhibit.caption(report, sound)} ${reason}` : exhibit.caption(report, view);
  }
  const applies = (report: Report): boolean =>
    exhibit.applies(report) && scenarioNames(report).some((name) => !isWeak(report, name));
  return exhibit.kind === "table"
    ? {...exhibit, applies, caption, render: ofSound(exhibit.render)}
    : {...exhibit, applies, caption, render: ofSound(exhibit.render), describe: ofSound(exhibit.describe)};
}
