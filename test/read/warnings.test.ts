import {expect, test} from "vitest";
import {edited, extended, production, read} from "./folders.js";

test.each([
  ["{uniform: [0, 0.1]}", "{normal: [0.01, 0.03]}", /negative values.*min: 0/],
  ["{uniform: [0, 0.1]}", "{uniform: [0, 1.5]}", /past 100% a year/],
  ["{uniform: [0, 0.1]}", "{uniform: [0.5, 1]}", /r × mu can exceed 2/],
  ["mortality: 0.03", "mortality: 0.96", /survival rate.*0\.041/]
])("%s written as %s is warned of", async (from, to, warning) => {
  expect((await read(edited(production, "assessment.yaml", from, to))).warnings).toEqual([
    expect.stringMatching(warning)
  ]);
});

test("an entry whose name a scenario misspells is pointed to the real one", async () => {
  const files = extended(production, "scenarios:\n  base: {observations: {surveys: {weight: 2}}}\n");
  await expect(read(files)).rejects.toThrow(/Did you mean "survey"\?/);
});
