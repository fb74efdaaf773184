import * as z from "zod";
import {LIMITS} from "../limits.js";
import {keys, label, list, type Merged, name, named, optionalKeys, text} from "./parts.js";

export const FORMAT = 1;

/** What a scenario says about itself, which no other scenario inherits. */
export const scenarioKeys = {
  ...label,
  extends: name.describe("The scenario that this one changes. By default it changes the rest of the file."),
  published: name.describe("The rows of published.csv to compare with. The default is the scenario's name.")
};

/** What holds for the whole assessment. */
export const fileKeys = {
  title: text.describe("The report's title."),
  source: label.source,
  caveat: z
    .string({error: "a sentence or two, in quotes if need be"})
    .describe("A caution that is shown wherever the headline result is."),
  unit: z
    .string({error: "a few words, such as seals or tonnes"})
    .max(LIMITS.nameLength)
    .describe("What is counted, in the plural. The default is whales."),
  may_publish: list(z.string({error: "a file's name"}), "[catches.csv]").describe(
    "Files that a report may publish whole, though they hold rows, columns or sheets that the assessment does not use."
  ),
  average: list(name, "[base, other]", LIMITS.scenarios).describe("Scenarios to average by their evidence."),
  compare_with: list(
    keys({assessment: name, scenario: name.optional(), stock: name, as: name.optional()}),
    "[{assessment: ID, stock: NAME}]"
  ).describe("Stocks that a sibling folder also assesses.")
};

export type FileSettings = Merged<z.infer<ReturnType<typeof optionalKeys<typeof fileKeys>>>>;
export type ScenarioSettings = Merged<z.infer<ReturnType<typeof optionalKeys<typeof scenarioKeys>>>>;

export function scenarioSchema(modelKeys: z.ZodRawShape): z.ZodType {
  return optionalKeys({...scenarioKeys, ...modelKeys});
}

export function fileSchema(model: string, modelKeys: z.ZodRawShape): z.ZodType {
  const scenarios = named(scenarioSchema(modelKeys)).describe("Named changes to the rest. The first is the base case.");
  return keys({
    format: z.literal(FORMAT).describe("The version of this format."),
    model: z.literal(model),
    ...optionalKeys({...fileKeys, ...modelKeys, scenarios}).shape
  });
}
