import {join} from "node:path";
import {beforeAll, expect, test} from "vitest";
import {answerQuestion} from "../../loaders/fit/what-if.js";
import {readSource} from "../../loaders/read/index.js";
import {describeScenario, resolveVariant} from "../../loaders/read/variant.js";
import {groupsOf} from "../../src/what-if/catch-at-age/fields.js";
import {readField, writeField} from "../../src/what-if/changes.js";
import {root} from "../support/command.js";

let source;
beforeAll(async () => {
  source = await readSource(join(root, "data", "minke-o"));
});

const ask = (changes, pointOnly = true) =>
  answerQuestion({source, settings: {}, posteriors: []}, {scenario: "C01_1", changes, pointOnly}, () => {});
const estimatesOf = (changes, pointOnly) => ask(changes, pointOnly).answer.summary.map(({estimate}) => estimate);
const inputAfter = (changes) => resolveVariant(source, "C01_1", changes).input;

function controls() {
  const groups = groupsOf(resolveVariant(source, "C01_1", {}), describeScenario(source, "C01_1"));
  return groups.flatMap(({fields, reconcile = (changes) => changes}) =>
    fields.map((field) => ({...field, set: (changes, value) => reconcile(writeField(changes, field, value))}))
  );
}

test("every control that is not shown as idle moves the fit, and can be put back", () => {
  const before = estimatesOf({});
  const idle = controls().filter((field) => field.isIdle?.({}));
  expect(idle.map(({label}) => label)).toEqual(["Young are below age"]);
  // The CV of a lone estimate acts on the intervals.
  for (const field of controls().filter(({label, isIdle}) => !isIdle?.({}) && !label.startsWith("CV"))) {
    const published = readField({}, field);
    const changes = field.set({}, field.step === 1 ? published + 1 : 1.1 * published);
    const moves = estimatesOf(changes).map((estimate, i) =>
      before[i] > 0.01 ? Math.abs(estimate / before[i] - 1) : 0
    );
    expect(Math.max(...moves), field.label).toBeGreaterThan(1e-4);
    expect(field.set(changes, published)).toEqual({});
  }
});

test("MSYR takes over from a given resilience and compensation, and an address that forgets them is warned", () => {
  const [msyr, resilience] = ["MSYR", "Resilience A"].map((name) => controls().find(({label}) => label === name));
  const changes = msyr.set(resilience.set({}, 0.3), 0.04);
  expect(changes).toEqual({biology: {msyr: 0.04, resilience: null, compensation: null}});
  expect(resilience.isIdle(changes)).toBe(true);
  expect(ask(changes).answer.warnings).toEqual([]);
  expect(ask({biology: {msyr: 0.04}}).answer.warnings).toEqual([expect.stringMatching(/msyr changes nothing/)]);
});

test("the point fit is that of the whole fit", () => {
  const changes = {biology: {mortality: {times: 0.8}}, sampling: {draws: 2}};
  expect(estimatesOf(changes, true)).toEqual(estimatesOf(changes, false));
});

test("the factors and weights reach the input", () => {
  const {biology, catches, ages} = inputAfter({
    biology: {mortality: {times: 2, young: {below: 2, times: 0.5}}},
    catches: {times: 1.1},
    ages: {weights: {OE: {female: 0.5}}}
  });
  expect([...biology.mortality.slice(0, 3), biology.mortality[20]]).toEqual([0.085, 0.085, 0.17, 0.23]);
  expect(catches[0].value / inputAfter({}).catches[0].value).toBeCloseTo(1.1, 10);
  expect(
    new Set(ages.filter(({weight}) => weight).map(({region, sex, weight}) => `${region} ${sex} ${weight}`))
  ).toEqual(new Set(["OE female 0.5"]));
});

test.each([
  [{biology: {mortality: {times: 80}}}, /times is "?80"?, which gives age 0 a yearly mortality rate of 6.8/],
  [{biology: {mortality: {young: {times: 2}}}}, /young has no below/],
  [{biology: {mortality: {young: {below: 21, times: 2}}}}, /would include the plus group/],
  [{ages: {weights: {OX: {male: 2}}}}, /"OX", which is not a region/],
  [{ages: {weights: {OE: 2}}}, /male/],
  [{ages: {weights: {OE: {male: 0, female: 0}}}}, /Region OE .* their ages have no weight/]
])("%j gets a plain message", (changes, message) => {
  expect(ask(changes)).toEqual({problems: [expect.stringMatching(message)]});
});
