import type {ModelInput} from "./assessment.js";
import {catchAtAgeModel} from "./catch-at-age/model.js";
import type {Model} from "./model.js";
import {productionModel} from "./production/model.js";

const MODELS: {[Name in ModelInput["model"]]: Model<Extract<ModelInput, {model: Name}>>} = {
  production: productionModel,
  "catch-at-age": catchAtAgeModel
};

export function modelOf({model}: Pick<ModelInput, "model">): Model<ModelInput> {
  return MODELS[model] as Model<ModelInput>;
}
