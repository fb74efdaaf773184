import {existsSync} from "node:fs";
import {join} from "node:path";
import {distinctWarnings} from "../../src/components/warnings.js";
import type {Assessment, Sampling, Scenario} from "../../src/engine/assessment.js";
import type {Review} from "../../src/engine/model.js";
import {modelOf} from "../../src/engine/models.js";
import {type Log, silentLog} from "../log.js";
import {allOrFaults} from "../errors.js";
import {DESCRIPTION_FILE} from "../read/source.js";
import {openFitter} from "./fitter.js";
import type {AssessmentResult, ScenarioFit} from "./results.js";
import type {Workers} from "./runner.js";
import {completeInput, fitScenario, type Workspace} from "./scenarios.js";
import {siblingResults, siblingWarnings} from "./siblings.js";
import {defaultWorkers} from "./threads.js";

export interface FitOptions {
  /** The data folder or assessment folder that was read, for messages. */
  data: string;
  /** Without one, nothing is stored. */
  cache?: string;
  log?: Log;
  workers?: Workers;
  /** Whether to run the reviewers' checks, and work out the report's tables. The default is true. */
  review?: boolean;
  /** Fits only these scenarios of the first assessment; the others just lend their posteriors. It skips the checks. */
  only?: {scenarios: Scenario[]; sampling?: Partial<Sampling>};
  signal?: AbortSignal;
  /** Gathers the input hashes of new fits until they are told, which a cancelled call or `fitBaseCase` leaves to the next. */
  untold?: Set<string>;
}

/** Fits what is not in the cache, and says what that was. Results do not depend on the number of workers. */
export async function fitAssessments(assessments: Assessment[], options: FitOptions): Promise<AssessmentResult[]> {
  const {log = silentLog, untold, only, review = true, workers = defaultWorkers()} = options;
  const reviewed = review && !only;
  const wanted = only ? assessments.slice(0, 1) : assessments;
  const needed = only && typeof workers === "number" ? Math.min(workers, only.scenarios.length) : workers;
  const workspace = await openWorkspace(assessments, {...options, workers: needed});
  try {
    const fitted = await allOrFaults(
      wanted.map(async (assessment) => {
        const fits = await allOrFaults(
          (only?.scenarios ?? assessment.scenarios).map((scenario) =>
            fitScenario(
              workspace,
              assessment,
              scenario,
              {...scenario.sampling, ...only?.sampling},
              reviewed ? "tabulate" : "fit"
            )
          )
        );
        const found = reviewed ? await reviewFits(workspace, assessment, fits) : {checks: [], tables: {}};
        return {assessment, fits, review: found};
      })
    );
    return fitted.map((result) => {
      const warnings = [...result.assessment.warnings, ...siblingWarnings(result.assessment, fitted)];
      const assessment = {...result.assessment, warnings};
      const told = result.fits.map((fit) => ({...fit, refitted: untold?.delete(fit.inputHash) || fit.refitted}));
      tell(log, assessment, told);
      return {...result, assessment, siblings: siblingResults(assessment, fitted)};
    });
  } finally {
    await workspace.fitter.close();
  }
}

/**
 * What a preview can show soonest of the first assessment: its base case, and any other scenario that is cached.
 * The rest have no rows, and are named in `waiting`. There are no checks.
 */
export async function fitBaseCase(assessments: Assessment[], options: FitOptions): Promise<AssessmentResult> {
  const [assessment] = assessments;
  const workspace = await openWorkspace(assessments, options);
  const cached = await openWorkspace(assessments, {...options, signal: AbortSignal.abort()});
  const scenarios: string[] = [];
  const fitted = assessment.scenarios.map((scenario, i) => {
    const {name, sampling} = scenario;
    const fit = fitScenario(i === 0 ? workspace : cached, assessment, scenario, sampling, "tabulate");
    const empty = {draws: {}, summary: [], diagnostics: null, warnings: [], tables: {}, inputHash: "", refitted: false};
    return i === 0 ? fit : fit.catch(() => (scenarios.push(name), {...empty, scenario: name, seed: sampling.seed}));
  });
  try {
    return {
      assessment,
      fits: await Promise.all(fitted),
      review: {checks: [], tables: {}},
      siblings: [],
      waiting: {scenarios}
    };
  } finally {
    await workspace.fitter.close();
  }
}

async function openWorkspace(assessments: Assessment[], options: FitOptions): Promise<Workspace> {
  const {data, cache, workers = defaultWorkers(), log = silentLog, signal, untold} = options;
  const parent = existsSync(join(data, DESCRIPTION_FILE)) ? join(data, "..") : data;
  return {assessments, parent, fitter: await openFitter(cache, workers, log, signal, untold), lent: new Map()};
}

function reviewFits(workspace: Workspace, assessment: Assessment, fits: ScenarioFit[]): Promise<Review> {
  return modelOf(assessment).review(assessment, fits, async (input, sampling) =>
    workspace.fitter.fit(await completeInput(workspace, input), sampling)
  );
}

function tell(log: Log, assessment: Assessment, fits: ScenarioFit[]): void {
  for (const warning of assessment.warnings) log.warn(warning);
  for (const fit of fits) {
    const how = modelOf(assessment).describe?.(fit);
    if (fit.refitted) log.info(`Refitted ${assessment.id}/${fit.scenario}${how ? `: ${how}` : ""}`);
  }
  for (const {text, scenarios} of distinctWarnings(fits)) {
    const isOfAll = scenarios.length > 2 && scenarios.length === assessment.scenarios.length;
    const where = isOfAll
      ? `${assessment.id}, in all ${fits.length} scenarios`
      : `${assessment.id}/${scenarios.join(", ")}`;
    log.warn(`${where}: ${text}`);
  }
  const unchanged = fits.filter((fit) => !fit.refitted).length;
  if (unchanged > 0)
    log.info(`${assessment.id}: ${unchanged} of ${fits.length} scenarios unchanged, and read from the cache`);
}
