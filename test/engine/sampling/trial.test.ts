import {deviation, mean, range} from "d3";
import {expect, it} from "vitest";
import {sampleAdaptively} from "../../../src/engine/sampling/adaptive.js";
import {BentStudent} from "../../../src/engine/sampling/bent-student.js";
import {temperedLogWeights} from "../../../src/engine/sampling/proposal.js";
import {FULL_PREPARATION} from "../../../src/engine/sampling/sampler.js";
import {tryProposal} from "../../../src/engine/sampling/trial.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {cube, taskOf} from "./cube.js";

it("a trial that is kept estimates the evidence without bias, though its patches cover its own heaviest draws", () => {
  const dimension = 6;
  const random = createRandom(1);
  // The likelihood is 1, and the proposal too narrow, so that some weights are heavy.
  const task = taskOf(
    cube(dimension, () => 0),
    1000
  );
  const points = new Float64Array(500 * dimension).map(() => 0.5 * random.normal());
  const main = new BentStudent(points, new Float64Array(500).fill(1));
  const estimates = range(200).map(() => {
    const {opening} = tryProposal(task, main, 1200, true);
    return mean(
      [opening.next().value!, opening.next().value!].flatMap((half) => [...temperedLogWeights(half, 1)]),
      Math.exp
    )!;
  });
  expect(Math.abs(mean(estimates)! - 1)).toBeLessThan((4 * deviation(estimates)!) / Math.sqrt(estimates.length));
});

it("an efficient proposal's trial is part of the sample, and each draw is counted once", () => {
  let evaluated = 0;
  const posterior = cube(2, ([x, y]) => (evaluated++, 3 * Math.log(x * y)));
  const {count, pilotDraws} = sampleAdaptively(taskOf(posterior, 5000));
  expect(count + pilotDraws).toBe(evaluated);
  expect(pilotDraws).toBeLessThan(FULL_PREPARATION.survey + FULL_PREPARATION.patchTrial);
});
