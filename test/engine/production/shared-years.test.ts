import {expect, test} from "vitest";
import {describeScenario, resolveVariant} from "../../../loaders/read/variant.js";
import {modelOf} from "../../../src/engine/models.js";
import {groupsOf} from "../../../src/what-if/production/fields.js";
import {extended} from "../../read/folders.js";
import {resolve, withSeries} from "../../read/in-memory.js";

const TABLE = "year,value,cv\n2000,8000,0.2\n2000,9200,0.3\n";
const together = withSeries("type: absolute, repeats: keep", TABLE);

test("two estimates of one year are fitted as two observations would be", async () => {
  const apart = extended(
    withSeries("type: absolute, year: 2000, estimate: 8000, cv: 0.2"),
    "  other: {type: absolute, of: A, year: 2000, estimate: 9200, cv: 0.3}"
  );
  const [one, two] = await Promise.all(
    [together, apart].map(async (files) => {
      const {input} = await resolve(files);
      return modelOf(input).fit(input, {seed: 1, draws: 200, method: "sir", initial: 4000}, () => {}).draws;
    })
  );
  // Nothing is caught, so N is K.
  const term = (estimate, cv, K) => Math.log(estimate / K) ** 2 / (2 * cv ** 2);
  for (const [i, K] of one["A:K"].entries())
    expect(one["nll:seen"][i]).toBeCloseTo(term(8000, 0.2, K) + term(9200, 0.3, K), 8);
  expect(one["A:K"]).toEqual(two["A:K"]);
});

test("the what-if page changes each of them alone, and offers a standard error or limits", async () => {
  const files = extended(
    together,
    `  se: {type: absolute, of: A, year: 2005, estimate: 9000, se: 900}
  limits: {type: absolute, of: A, year: 2006, estimate: 9000, interval: [6000, 13500]}`
  );
  const {source, assessment} = await resolve(files);
  const [seen, ...singles] = groupsOf(assessment.scenarios[0], describeScenario(source, "base")).filter(
    ({section}) => section === "Observations"
  );
  expect(seen.rows.map(({label}) => label)).toEqual(["2000a", "2000a CV", "2000b", "2000b CV"]);
  const patch = seen.rows[2].setting.reduceRight((inner, key) => ({[key]: inner}), 5);
  expect(resolveVariant(source, "base", patch).input.observations[0].rows.map(({value}) => value)).toEqual([8000, 5]);
  expect(singles.map(({fields}) => fields.map(({label}) => label))).toEqual([
    ["Estimate", "Standard error", "Weight"],
    ["Estimate", "Lower limit", "Upper limit", "Weight"]
  ]);
});
