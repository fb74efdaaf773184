import {range} from "d3";
import {describe, expect, it} from "vitest";
import {type Formula, functionOf, ONE, sum, variable, ZERO} from "../../../src/engine/formula/formula.js";
import {Program} from "../../../src/engine/formula/program.js";
import {slopesAlong} from "../../../src/engine/formula/slopes.js";

const CASES: [string, (x: Formula, y: Formula) => Formula, (x: number, y: number) => number][] = [
  ["sums and products", (x, y) => x.times(y).minus(x.negated()).plus(3).times(x), (x, y) => (x * y + x + 3) * x],
  ["a quotient", (x, y) => ONE.minus(x).over(x.plus(y)), (x, y) => (1 - x) / (x + y)],
  ["an exact quotient", (x, y) => x.plus(y).dividedBy(x.times(y)), (x, y) => (x + y) / (x * y)],
  ["a fixed power", (x, y) => x.over(y).toThe(2.39).times(x), (x, y) => (x / y) ** 2.39 * x],
  ["a drawn power", (x, y) => x.toThe(y), (x, y) => x ** y],
  ["an exponential", (x, y) => x.times(y).negated().exp(), (x, y) => Math.exp(-x * y)],
  [
    "slow operations that wait for one another, and share their parts",
    (x, y) => x.times(x).plus(1).over(x.times(x).plus(1).toThe(y).plus(x.exp())).exp().times(x.exp()),
    (x, y) => Math.exp((x * x + 1) / ((x * x + 1) ** y + Math.exp(x)) + x)
  ],
  ["bounds", (x, y) => x.times(x).atLeast(0.5).atMost(x.times(y)), (x, y) => Math.min(Math.max(x * x, 0.5), x * y)]
];
const POINTS = range(8).map((i) => [0.2 + 0.37 * i, 2.9 - 0.3 * i]);

describe.each(CASES)("with %s", (_, write, plain) => {
  const slope = (x: Formula, y: Formula) => slopesAlong([[x, ONE]])(write(x, y));

  it("a formula's value is that of plain arithmetic, and its slope that of a difference", () => {
    for (const [x, y] of POINTS) {
      expect(functionOf(write)(x, y)).toBeCloseTo(plain(x, y), 10);
      expect(functionOf(slope)(x, y)).toBeCloseTo((plain(x + 1e-6, y) - plain(x - 1e-6, y)) / 2e-6, 5);
    }
  });

  it("WebAssembly gives the same in every lane", () => {
    const program = new Program(POINTS.length, 1);
    const [x, y, results] = [program.block(1, "yearly"), program.block(1, "steady"), program.block(2, "yearly")];
    const {memory, start, sweeps} = program.compile([], {
      run: [write, slope].map((each, row) => [results.now[row], each(x.now[0], y.now[0])])
    });
    POINTS.forEach((point, lane) => ([memory[x.at(0) + lane], memory[y.at(0) + lane]] = point));
    start(POINTS.length);
    sweeps.run(POINTS.length, 0, 1);
    POINTS.forEach(([a, b], lane) =>
      [write, slope].forEach((each, row) =>
        expect(memory[results.at(row) + lane]).toBeCloseTo(functionOf(each)(a, b), 8)
      )
    );
  });
});

it("terms that change nothing are left out, and the same arithmetic is written once", () => {
  const [x, y] = [variable(), variable()];
  expect(x.times(ZERO.exp()).plus(y.times(0))).toBe(x);
  expect(x.times(y).plus(1)).toBe(ONE.plus(y.times(x)));
  expect(slopesAlong([[x, ONE]])(y.exp()).number).toBe(0);
});

it("a slope along many rates at once is the sum of the slopes along each", () => {
  const write = (all: Formula[]) => sum(all.map((x, i) => x.times(all.at(i - 1)!))).over(sum(all).exp());
  const values = [0.3, -0.2, 0.9, 0.4, 0.1, 0.7];
  const slope = functionOf((a, b, c, d, e, f) => {
    const all = [a, b, c, d, e, f];
    return slopesAlong(all.map((x) => [x, x.times(x)]))(write(all));
  });
  const value = functionOf((a, b, c, d, e, f) => write([a, b, c, d, e, f]));
  const moved = (by: number) => value(...values.map((x) => x + by * x * x));
  expect(slope(...values)).toBeCloseTo((moved(1e-6) - moved(-1e-6)) / 2e-6, 8);
});

it("a carried row passes from each step to the next", () => {
  const program = new Program(2, 5);
  const total = program.block(1, "carried");
  const series = program.series(Float64Array.of(1, 2, 4));
  const {memory, start, sweeps} = program.compile([[total.now[0], ONE]], {
    add: [[total.next[0], total.now[0].times(10).plus(series)]]
  });
  start(2);
  sweeps.add(2, 0, 5);
  expect(memory[total.at(0, 5) + 1]).toBe(112_400);
});

it("steps in which every series is zero give what the whole formula gives", () => {
  const amounts = [
    [0, 3, 0, 0, 5, 0, 0, 0],
    [0, 0, 2, 0, 1, 0, 0, 0]
  ];
  const write = (N: Formula, a: Formula, b: Formula) =>
    N.minus(a.times(N).over(N.plus(b)))
      .times(b.times(-0.1).exp())
      .plus(a.negated().atLeast(-1))
      .plus(2);
  const program = new Program(2, amounts[0].length);
  const N = program.block(1, "yearly", 50);
  const [a, b] = amounts.map((each) => program.series(Float64Array.from(each)));
  const {memory, start, sweeps} = program.compile([], {run: [[N.next[0], write(N.now[0], a, b)]]});
  start(2);
  sweeps.run(2, 0, amounts[0].length);
  amounts[0].forEach((_, step) =>
    expect(memory[N.at(0, step + 1)]).toBeCloseTo(
      functionOf(write)(memory[N.at(0, step)], amounts[0][step], amounts[1][step]),
      9
    )
  );
});
