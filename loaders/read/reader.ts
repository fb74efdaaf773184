import type {ModelInput} from "../../src/engine/assessment.js";
import {outlineCatchAtAge} from "./catch-at-age/outline.js";
import {catchAtAgeColumns, resolveCatchAtAge} from "./catch-at-age/resolve.js";
import type {ModelReader} from "./model-reader.js";
import {checkPlan, productionColumns} from "./production/columns.js";
import {outlineProduction} from "./production/outline.js";
import {resolvePlaces} from "./production/places.js";
import {resolveProduction} from "./production/resolve.js";
import {catchAtAgeKeys} from "./schema/catch-at-age.js";
import {productionKeys} from "./schema/production.js";

export const readers: Record<ModelInput["model"], ModelReader> = {
  production: {
    keys: productionKeys,
    labelled: ["stocks.*", "catches.*", "effects.*", "movement.*", "observations.*"],
    resolve: resolveProduction,
    places: resolvePlaces,
    checkWhole: checkPlan,
    columns: productionColumns,
    outline: outlineProduction
  },
  "catch-at-age": {
    keys: catchAtAgeKeys,
    labelled: ["stocks.*", "catches", "ages", "biology.mortality"],
    resolve: resolveCatchAtAge,
    columns: catchAtAgeColumns,
    outline: outlineCatchAtAge
  }
};
