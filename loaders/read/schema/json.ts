import * as z from "zod";
import {readers} from "../reader.js";
import {fileSchema} from "./file.js";

/** The JSON Schema of `assessment.yaml`. */
export function jsonSchema(): object {
  const models = Object.entries(readers).map(([model, {keys}]) => fileSchema(model, keys));
  const {anyOf, ...shared} = z.toJSONSchema(z.union(models), {target: "draft-7"});
  return {
    title: "A Rorqual assessment",
    ...shared,
    type: "object",
    required: ["format", "model"],
    properties: {model: {enum: Object.keys(readers)}},
    // An editor then complains about the chosen model's keys alone.
    allOf: Object.keys(readers).map((model, i) => ({
      if: {type: "object", required: ["model"], properties: {model: {const: model}}},
      then: anyOf![i]
    }))
  };
}
