import {readdirSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, it} from "vitest";
import {answerQuestion} from "../../loaders/fit/what-if.js";
import {readAssessment, readSource} from "../../loaders/read/index.js";
import {describeScenario, resolveVariant} from "../../loaders/read/variant.js";
import type {Scenario} from "../../src/engine/assessment.js";
import type {ProductionInput} from "../../src/engine/production/input.js";
import {readQuestion, writeQuestion} from "../../src/what-if/address.js";
import {readField, withValue, writeField} from "../../src/what-if/changes.js";
import {groupsOf} from "../../src/what-if/production/fields.js";
import {smallProject} from "../site/support.js";
import {root} from "../support/command.js";

const ids = readdirSync(join(root, "data")).filter((id) => id.startsWith("stock"));

describe.each([
  ...ids.map((id) => join("data", id)),
  ...["invented-bycatch", "invented-interchange"].map((id) => join("test", "assessments", id))
])("in %s", (path) => {
  it("every control makes a valid change to the model, and can be put back", async () => {
    const folder = join(root, path);
    const [source, {scenarios}] = await Promise.all([readSource(folder), readAssessment(folder)]);
    for (const scenario of [scenarios[0], scenarios.at(-2)!] as Scenario<ProductionInput>[]) {
      const inputAfter = (changes: unknown) => resolveVariant(source, scenario.name, changes).input;
      for (const {fields, rows = [], omission} of groupsOf(scenario, describeScenario(source, scenario.name))) {
        if (omission) expect(inputAfter(withValue({}, omission.path, omission.value))).not.toEqual(scenario.input);
        for (const field of [...fields, ...rows.slice(0, 2)]) {
          const published = readField({}, field) as number;
          const value = field.step
            ? published + (published < field.range[1] ? field.step : -field.step)
            : published === 0
              ? 0.001
              : 0.99 * published;
          const changes = writeField({}, field, value);
          expect(readField(changes, field)).toBe(value);
          expect(inputAfter(changes), field.label).not.toEqual(scenario.input);
          expect(writeField(changes, field, published)).toEqual({});
        }
      }
    }
  });
});

it("a question survives its address", () => {
  const question = {scenario: "a b&c", changes: {stocks: {"C2+3": {mu: 1}}}};
  expect(readQuestion(writeQuestion(question), "base")).toEqual(question);
  expect(readQuestion("", "base")).toEqual({scenario: "base", changes: {}});
});

it.each([
  ["?changes={", /Give a map of settings/],
  ["?scenario=lo", /no scenario "lo"/],
  ['?changes={"stocks":{"A":{"r":{"uniform":[0.2,0.1]}}}}', /uniform/],
  ['?changes={"__proto__":{"a":1}}', /__proto__/],
  ['?changes={"stocks":{"A":{"min_abundance":1e6}}}', /rejects every draw/],
  [
    '?changes={"stocks":{"A":{"r":{"posterior":{"assessment":"x","scenario":"y","stock":"A","quantity":"r"}}}}}',
    /already borrows/
  ]
])("the address %s gets a plain message", async (query, message) => {
  const setup = {source: await readSource(smallProject().folder), settings: {}, posteriors: []};
  expect(answerQuestion(setup, readQuestion(query, "low"), () => {})).toEqual({
    problems: [expect.stringMatching(message)]
  });
});
