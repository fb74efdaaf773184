// A preview shows a report as soon as its base case is fitted. Here all that needs any other fit is made to say so.
import type {Exhibit, View} from "./exhibit.js";
import type {CandidPresentation} from "./opening.js";
import type {Report, ReportFacts} from "./report.js";

export const WAITING = "Waiting for the fits…";

function isWaiting({waiting}: ReportFacts, scenario: string): boolean {
  return waiting?.scenarios.includes(scenario) ?? false;
}

/** The scenario, unless it has no results yet. */
export function fitted(report: ReportFacts, scenario: string): string {
  if (isWaiting(report, scenario)) throw new Error(WAITING);
  return scenario;
}

/** Every exhibit keeps its place, so that the numbering and the reader's place hold until the fits are done. */
export function whileWaiting(presentation: CandidPresentation): CandidPresentation {
  return {
    ...presentation,
    exhibits: presentation.exhibits.map(patient),
    finding: (report) => presentation.finding(fittedPart(report)),
    cautions: (report) => presentation.cautions(fittedPart(report))
  };
}

function fittedPart(report: Report): Report {
  const scenarios = report.assessment.scenarios.filter(({name}) => !isWaiting(report, name));
  return {...report, assessment: {...report.assessment, scenarios}};
}

/** An empty list would pass for one in which nothing is flagged. */
function withoutChecks(report: Report): Report {
  return Object.defineProperty({...report}, "checks", {
    get() {
      throw new Error(WAITING);
    }
  });
}

/** An exhibit that fails on a part of the results is taken to need the rest. A true fault shows when they have come. */
function attempt<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch {
    return undefined;
  }
}

function patient(exhibit: Exhibit): Exhibit {
  function ifReady<Shown>(report: Report, view: View, show: (report: Report, view: View) => Shown): Shown | undefined {
    const asked = exhibit.scope === "one" ? view.scenarios.slice(0, 1) : view.scenarios;
    const scenarios = asked.filter((name) => !isWaiting(report, name));
    if (exhibit.scope === "all" || scenarios.length === 0) return undefined;
    const known = withoutChecks(report);
    return attempt(() => (exhibit.applies(known) ? show(known, {...view, scenarios}) : undefined));
  }
  const orWaiting =
    <Shown>(show: (report: Report, view: View) => Shown) =>
    (report: Report, view: View): Shown | string => {
      const shown = ifReady(report, view, show);
      // That there is nothing to show may be only for want of the checks' refits.
      return shown === undefined || (typeof shown === "string" && show === exhibit.render) ? WAITING : shown;
    };
  function caption(report: Report, view: View): string {
    const text = ifReady(report, view, exhibit.caption);
    const isPartial = exhibit.scope === "chosen" && view.scenarios.some((name) => isWaiting(report, name));
    return text === undefined ? WAITING : isPartial ? `${text} The other scenarios are still being fitted.` : text;
  }
  const shared = {
    caption,
    applies: (report: Report): boolean =>
      (report.waiting!.exhibits?.includes(exhibit.name) ?? true) || Boolean(attempt(() => exhibit.applies(report)))
  };
  return exhibit.kind === "table"
    ? {...exhibit, ...shared, render: orWaiting(exhibit.render)}
    : {...exhibit, ...shared, render: orWaiting(exhibit.render), describe: orWaiting(exhibit.describe)};
}
