import type {Assessment} from "../../src/engine/assessment.js";
import {fitAssessments, fitBaseCase, type FitOptions} from "../fit/assessments.js";
import type {AssessmentResult} from "../fit/results.js";
import {defaultWorkers, fitThreads} from "../fit/threads.js";
import type {Log} from "../log.js";
import type {ReportInputs} from "../site/reports.js";
import {sha256} from "../write/zip.js";

/** The fits of a preview. They go on through an edit to the prose, and any other fit that is asked for cancels them. */
export interface Fits {
  /** What has been fitted of these data, if anything. */
  known(inputs: ReportInputs): AssessmentResult | undefined;
  /** That, or else the base case and whatever is cached. */
  soon(inputs: ReportInputs): Promise<AssessmentResult>;
  whole(inputs: ReportInputs): Promise<AssessmentResult>;
}

/** Changes with anything that an assessment's results depend on. */
export function resultsKey({ofResults}: ReportInputs): string {
  if (!keys.has(ofResults)) keys.set(ofResults, sha256(JSON.stringify(ofResults)));
  return keys.get(ofResults)!;
}

const keys = new WeakMap<Assessment[], string>();

export function openFits(places: Pick<FitOptions, "data" | "cache">, log: Log): Fits {
  const workers = fitThreads(defaultWorkers(), {evenOne: true});
  const latest = new Map<string, {key: string; result: AssessmentResult}>();
  const untold = new Set<string>();
  let running: {name: string; controller: AbortController; result: Promise<AssessmentResult>} | undefined;

  function known(inputs: ReportInputs): AssessmentResult | undefined {
    const found = latest.get(inputs.assessment.id);
    return found?.key === resultsKey(inputs) ? found.result : undefined;
  }

  function alone(
    stage: string,
    inputs: ReportInputs,
    fit: (options: FitOptions) => Promise<AssessmentResult>
  ): Promise<AssessmentResult> {
    const key = resultsKey(inputs);
    const name = `${stage} ${key}`;
    if (running?.name === name) return running.result;
    running?.controller.abort();
    const controller = new AbortController();
    const result = fit({...places, workers, log, untold, signal: controller.signal}).then((result) => {
      controller.signal.throwIfAborted();
      latest.set(inputs.assessment.id, {key, result});
      return result;
    });
    running = {name, controller, result};
    return result;
  }

  async function whole(inputs: ReportInputs): Promise<AssessmentResult> {
    const soFar = known(inputs);
    if (soFar && !soFar.waiting) return soFar;
    return alone("whole", inputs, async (options) => (await fitAssessments(inputs.ofResults, options))[0]);
  }

  async function soon(inputs: ReportInputs): Promise<AssessmentResult> {
    const result = known(inputs) ?? (await alone("base", inputs, (options) => fitBaseCase(inputs.ofResults, options)));
    // Where every scenario was in the cache, the checks will be too.
    const wasCached = result.waiting?.scenarios.length === 0 && !result.fits[0].refitted;
    return wasCached ? whole(inputs) : result;
  }

  return {known, soon, whole};
}
