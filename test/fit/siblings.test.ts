import {cpSync} from "node:fs";
import {join} from "node:path";
import {expect, it} from "vitest";
import {fitAssessments} from "../../loaders/fit/assessments.js";
import {readDataFolder} from "../../loaders/read/index.js";
import {smallProject} from "../site/support.js";

it("a sibling's stock comes with its depletion in every year, tabulated or not", async () => {
  const project = smallProject();
  const data = join(project.cwd, "data");
  cpSync(project.folder, join(data, "other"), {recursive: true});
  project.edit("assessment.yaml", "stocks:", "compare_with: [{assessment: other, scenario: high, stock: A}]\nstocks:");
  const [other, small] = await fitAssessments(await readDataFolder(data), {data, review: false});
  const [{depletion}] = small.siblings;
  expect(depletion).toHaveLength(61);
  expect(depletion[50]).toMatchObject({
    year: 2000,
    estimate: other.fits[1].summary.find(({quantity}) => quantity === "N2000/K")!.estimate
  });
});
