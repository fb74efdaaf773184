import type {AbsoluteObservation} from "../../../../src/engine/production/input.js";
import {abundanceKeys, readAbundances} from "./estimates.js";
import {logNormalKeys, outlineLogNormal, readErrors} from "./log-normal.js";
import type {ObservationReader} from "./type.js";

const keys = {...abundanceKeys, ...logNormalKeys};

export const absolute: ObservationReader<AbsoluteObservation, typeof keys> = {
  keys,
  read(scope, path, settings) {
    const readRows = (needsCv: boolean) => readAbundances(scope, path, settings, needsCv);
    if (settings.sigma === "estimated") {
      readRows(true);
      const mend = "Write cv or lognormal, or a prior on it.";
      return scope.context.refuse([...path, "sigma"], settings.sigma, "which only an index can have", mend);
    }
    const errors = readErrors(scope, path, settings, readRows);
    return errors && {type: "absolute", ...errors};
  },
  outline: outlineLogNormal,
  yearsOfDeaths: ({rows}) => rows.map(({year}) => year),
  target({rows, sigma}) {
    const cv = rows[0].cv ?? (typeof sigma === "object" && sigma.kind === "fixed" ? sigma.value : undefined);
    return rows.length === 1 && cv ? {...rows[0], cv} : undefined;
  }
};
