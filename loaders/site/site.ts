import type {AssessmentChanges} from "../../src/components/changes/changes.js";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {posteriorPriors} from "../../src/engine/posterior-priors.js";
import {InputError} from "../errors.js";
import type {AssessmentResult, ScenarioFit} from "../fit/results.js";
import type {Workers} from "../fit/runner.js";
import {type Log, silentLog} from "../log.js";
import type {AssessmentSource} from "../read/source.js";
import {withoutProse} from "../read/prose.js";
import {openStore, type Store} from "../store.js";
import {checkedInput} from "./input.js";
import type {Places} from "./places.js";
import {contentsOf} from "./watch.js";

/** The checked data, and the means to fit them. */
export interface Site {
  places: Places;
  store: Store;
  /** Those that it shows. Only a preview shows drafts. */
  assessments: Assessment[];
  /** Of the checked data, and of the previous data. */
  inputHash: string;
  /** Of the files in Framework's source folder that a report can use. */
  sourcesHash(): Promise<string>;
  /** The paths of the files that its reports have asked for, which a preview watches wherever they are. */
  reads: Set<string>;
  /** By its id, or by its folder in the site. */
  assessmentAt(name: string): Assessment;
  sourceOf(assessment: Assessment): Promise<AssessmentSource>;
  /** All that its results depend on: it and those that it borrows from or compares with, less their prose. */
  inputsOf(assessment: Assessment): Assessment[];
  /** One scenario, without the checks. */
  fitScenario(assessment: Assessment, name: string): Promise<ScenarioFit>;
  /** Fits whatever these need and the cache lacks. Their own results come first. */
  fit(assessments: Assessment[]): Promise<AssessmentResult[]>;
  /** What differs from the previous data. `afresh` works it out, and tells it, even if it is cached. */
  changes(afresh?: boolean): Promise<AssessmentChanges[]>;
}

export interface SiteOptions {
  log?: Log;
  workers?: Workers;
  /** For a data loader: the hash of the input that its build has checked. */
  inputHash?: string;
  reads?: Set<string>;
}

const isOtherPage = (path: string): boolean => path.endsWith(".md") && !path.includes("default-reports");

export async function openSite(places: Places, options: SiteOptions = {}): Promise<Site> {
  const {log = silentLog, workers, inputHash, reads = new Set<string>()} = options;
  const {data, previous, cache} = places;
  const store = openStore(cache);
  const {assessments, earlier, drafts, hash, sourceOf} = await checkedInput(places, store, inputHash);
  const isShown = ({id}: {id: string}): boolean => places.showsDrafts || !drafts.includes(id);
  const shown = assessments.filter(isShown);
  const results = new Map<Assessment, AssessmentResult>();
  let sourcesHash: Promise<string> | undefined;
  let changes: Promise<AssessmentChanges[]> | undefined;

  function withRelated(some: Assessment[]): Assessment[] {
    const found = new Set(some);
    for (const {scenarios, compareWith} of found) {
      const lenders = scenarios.flatMap(({input}) => posteriorPriors(input).map(({reference}) => reference));
      const ids = [...lenders, ...compareWith].map(({assessment}) => assessment);
      for (const other of assessments) if (ids.includes(other.id)) found.add(other);
    }
    return [...found];
  }

  function named<T>(all: T[], nameOf: (each: T) => string, name: string, what: string): T {
    const found = all.find((each) => pathSegment(nameOf(each)) === name) ?? all.find((each) => nameOf(each) === name);
    if (found) return found;
    const mend = `Choose from ${all.map(nameOf).join(", ")}.`;
    throw new InputError([{file: data, problem: `There is no ${what} "${name}".`, mend}]);
  }

  async function fit(some: Assessment[]): Promise<AssessmentResult[]> {
    const needed = withRelated(some);
    if (needed.some((assessment) => !results.has(assessment))) {
      const {fitAssessments} = await import("../fit/assessments.js");
      const fitted = await fitAssessments(needed, {data, cache, log, workers});
      needed.forEach((assessment, i) => results.set(assessment, fitted[i]));
    }
    return needed.map((assessment) => results.get(assessment)!);
  }

  async function compare(folder: string, afresh: boolean): Promise<AssessmentChanges[]> {
    const work = async (): Promise<AssessmentChanges[]> => {
      const {compareWithPrevious} = await import("../changes/index.js");
      return compareWithPrevious(folder, data, await fit(assessments), {cache, log, workers});
    };
    const fresh = afresh ? await work() : undefined;
    return (await store.remember(["changes", assessments, earlier], async () => fresh ?? work())).filter(isShown);
  }

  for (const draft of assessments.filter((each) => !isShown(each))) {
    log.info(`Leaving out ${draft.id}, whose report is a draft.`);
    for (const {id} of shown.filter((each) => withRelated([each]).includes(draft)))
      log.warn(`${id} borrows from or compares with the draft ${draft.id}, so it shows some of that one's results.`);
  }

  return {
    places,
    store,
    assessments: shown,
    inputHash: hash,
    sourcesHash: () => (sourcesHash ??= contentsOf(places.root, isOtherPage)),
    reads,
    assessmentAt: (name) => named(assessments, ({id}) => id, name, "assessment"),
    sourceOf,
    inputsOf: (assessment) => withRelated([assessment]).map(withoutProse),
    async fitScenario(assessment, name) {
      const scenarios = [named(assessment.scenarios, (scenario) => scenario.name, name, "scenario")];
      const {fitAssessments} = await import("../fit/assessments.js");
      return (await fitAssessments(withRelated([assessment]), {data, cache, log, only: {scenarios}}))[0].fits[0];
    },
    fit,
    changes: (afresh = false) => (changes ??= previous ? compare(previous, afresh) : Promise.resolve([]))
  };
}
