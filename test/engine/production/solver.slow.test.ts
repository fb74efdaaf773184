import {join} from "node:path";
import {describe, expect, it, onTestFinished, vi} from "vitest";
import {readAssessment} from "../../../loaders/read/index.js";
import {Projector} from "../../../src/engine/production/projection/projector.js";
import {Shooting} from "../../../src/engine/production/solver/shooting.js";
import type {ProductionInput} from "../../../src/engine/production/input.js";
import {planOf} from "../../../src/engine/production/planning/index.js";
import {ProductionPosterior} from "../../../src/engine/production/posterior/index.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {root} from "../../support/command.js";
import {span} from "./builders.js";
import {nestedBisection, plainProjection} from "./plain-model.js";
import {randomModel, solvedPriorDraws} from "./random-models.js";
import {ring} from "./ring.js";

/** Expects the engine to find the roots that nested bisection finds, and returns how many those were. */
function compareWithBisection(input: ProductionInput, count: number) {
  const {draws, rejections} = solvedPriorDraws(input, count);
  expect(rejections.map(({cause}) => cause)).not.toContain("unsolved");
  for (const {draw, K} of draws) {
    const plain = nestedBisection(input, draw, 40);
    expect(K !== undefined, JSON.stringify({draw, K, plain})).toBe(plain !== undefined);
    plain?.forEach((value, s) => expect(Math.abs(K![s] / value - 1), JSON.stringify(draw)).toBeLessThan(1e-6));
  }
  return draws.filter(({K}) => K).length;
}

async function shipped(id: string, name: string) {
  const {scenarios} = await readAssessment(join(root, "data", id));
  return scenarios.find((scenario) => scenario.name === name)!.input as ProductionInput;
}

function expectTargetsHit(input: ProductionInput, count: number) {
  for (const {draw, K} of solvedPriorDraws(input, count).draws) {
    const {abundance} = plainProjection(input, draw, K!);
    for (const {name, anchor} of input.stocks) {
      if (anchor.kind === "target")
        expect(abundance(anchor.of, anchor.year) / draw[`${name}:target`]).toBeCloseTo(1, 5);
    }
  }
}

describe("the solver agrees with nested bisection, to 1e-6 in K", () => {
  it("on the hard case, where most draws have no root", async () => {
    const roots = compareWithBisection(await shipped("stock-b", "model-3-x60"), 120);
    expect(roots).toBeGreaterThan(25);
    expect(roots).toBeLessThan(65);
  });

  it("on sub-stocks that nearly die out", async () => {
    expect(compareWithBisection(await shipped("stock-b", "model-3-x80"), 40)).toBeGreaterThan(25);
  });

  it("on random models of one stock", () => {
    expect(
      span(1, 40).reduce((roots, seed) => roots + compareWithBisection(randomModel(seed, 1), 20), 0)
    ).toBeGreaterThan(600);
  });

  it("on random models of two stocks", () => {
    expect(
      span(1, 24).reduce((roots, seed) => roots + compareWithBisection(randomModel(seed, 2), 8), 0)
    ).toBeGreaterThan(100);
  });
});

describe("where every draw has a root", () => {
  it("the solver hits all the targets of a ring of seven stocks", () => expectTargetsHit(ring(7).input, 200));

  it("the solver hits all the targets of the three-stock model", async () => {
    const input = await shipped("stocks-e1-o-g", "base");
    expectTargetsHit({...input, stocks: input.stocks.map((stock) => ({...stock, minAbundance: 0}))}, 400);
  });
});

it("the safe solver alone finds the same roots, from a start that is far too low", async () => {
  const input = await shipped("stock-b", "model-3-x60");
  const {draws} = solvedPriorDraws(input, 600);
  const plan = planOf(input);
  const records = Float64Array.from(
    draws.flatMap(({draw}) => [...plan.parameters.map(({column}) => draw[column]), 100, 100])
  );
  const {solved, abandoned} = new Shooting(new Projector(plan)).solve(records, [...draws.keys()]);
  expect(abandoned).toEqual([]);
  draws.forEach(({draw, K}, i) => {
    const found = [...records.subarray((i + 1) * plan.width - 2, (i + 1) * plan.width)];
    expect(solved.includes(i) && plainProjection(input, draw, found).survives).toBe(K !== undefined);
    K?.forEach((value, s) => expect(Math.abs(found[s] / value - 1)).toBeLessThan(1e-6));
  });
});

it("the fast method leaves few of a ring's draws to the safe one, which is slow with many stocks", () => {
  const posterior = new ProductionPosterior(planOf(ring(7).input));
  const random = createRandom(1);
  const batchOf = (count: number) =>
    posterior.evaluate(
      new Float64Array(count * posterior.dimension).map(() => random.uniform()),
      count,
      count
    );
  posterior.learn(batchOf(200));
  const safe = vi.spyOn(Shooting.prototype, "solve");
  onTestFinished(() => safe.mockRestore());
  batchOf(1000);
  expect(safe.mock.calls[0][1].length).toBeLessThan(5);
});
