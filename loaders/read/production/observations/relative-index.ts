import {type IndexObservation, SHORTEST_ESTIMATED_INDEX} from "../../../../src/engine/production/input.js";
import {profiledSpread} from "../../../../src/engine/production/observations/relative-index.js";
import {value} from "../../schema/values.js";
import {settingName} from "../../settings.js";
import {counted, quote, suggest} from "../../wording.js";
import {ABOVE_ZERO, resolveValue} from "../values.js";
import {readIndexValues, seriesKeys} from "./estimates.js";
import {hasMatrix, isMisspelt, logNormalKeys, outlineLogNormal, readErrors} from "./log-normal.js";
import type {ObservationReader} from "./type.js";

const INTEGRATED = "integrated";

const keys = {
  ...seriesKeys,
  ...logNormalKeys,
  q: value.describe(`An index's catchability, or "${INTEGRATED}" to integrate its log over a flat prior.`)
};

export const relativeIndex: ObservationReader<IndexObservation, typeof keys> = {
  keys,
  read(scope, path, settings) {
    const {context} = scope;
    const readRows = (needsCv: boolean) => readIndexValues(scope, path, settings, needsCv);
    if ((settings.sigma ?? (hasMatrix(settings) ? "cv" : "estimated")) !== "estimated") {
      const errors = readErrors(scope, path, settings, readRows);
      // A parameter of that name keeps its meaning.
      if (settings.q === INTEGRATED && !scope.parameters.has(INTEGRATED))
        return errors && {type: "index", ...errors, integratesQ: true};
      if (isMisspelt(scope, settings.q)) {
        const mend = `${suggest(String(settings.q), [INTEGRATED, ...scope.parameters.keys()])} It can also be a number or a prior.`;
        return context.refuse([...path, "q"], settings.q, `which is not "${INTEGRATED}" or a parameter`, mend);
      }
      const q = settings.q === undefined ? undefined : resolveValue(scope, [...path, "q"], settings.q, ABOVE_ZERO);
      return errors && {type: "index", ...errors, ...(q && {q})};
    }
    const rows = readRows(false);
    if (["sigma", "correlation", "covariance"].some((key) => context.isDoubtful([...path, key]))) return undefined;
    const unused = ["q", "additional_cv", "correlation", "covariance"];
    context.forbid(settings, path, unused, 'unless the index has "sigma: cv" or "sigma: lognormal"');
    if (rows && rows.length < SHORTEST_ESTIMATED_INDEX) {
      const problem = `${settingName(path)} has ${counted(rows.length, "year")} in ${settings.file}, too few to estimate σ (sigma).`;
      const mend = `Give at least ${SHORTEST_ESTIMATED_INDEX} years, or add a cv column and write "sigma: cv".`;
      context.fault([...path, "file"], problem, mend);
    }
    return rows && {type: "index", rows, sigma: "estimated"};
  },
  outline(observation, parameters) {
    const outline = outlineLogNormal(observation);
    if (observation.integratesQ) return `${outline}, q ${INTEGRATED}`;
    return typeof profiledSpread(observation, parameters) === "object"
      ? `${outline}; q is set to its best value, which biases a drawn variance low ("q: ${INTEGRATED}" does not)`
      : outline;
  },
  yearsOfDeaths: ({rows}) => rows.map(({year}) => year),
  checkBesideProcessError({context}, path, {sigma, weight}, stock) {
    if (sigma !== "estimated" || weight === 0) return;
    const problem = `${settingName(path)} has an estimated σ (sigma), but stock ${quote(stock)} has process error. Its deviations can fit the index exactly, and there is then no posterior.`;
    const mend =
      'Write "sigma: cv" to use the CVs of its table, or give a prior such as "sigma: {log_uniform: [0.05, 1]}" with "q: integrated".';
    context.fault([...path, "sigma"], problem, mend);
  }
};
