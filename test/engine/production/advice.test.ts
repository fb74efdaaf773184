import {ascending, mean, quantile, randomLcg, randomNormal, range} from "d3";
import {expect, test} from "vitest";
import {DEFAULT_ADVICE} from "../../../src/engine/production/advice-terms.js";
import {drawn, fit, fixed, model, simpleModel, steadyCatch, stock} from "./builders.js";

const advice = {...DEFAULT_ADVICE, generation: 7.5};
const report = {abundance: [1950, 1987, 1990, 2010, 2011], depletion: [], catches: []};
const surplus = (N, r, K, mu = 2.39) => r * N * (1 - (N / K) ** mu);
const valueOf = ({tables}, quantity, name = "A") =>
  tables.advice.find((row) => row.stock === name && row.quantity === quantity).value;
const expectClose = (found, wanted, share = 1e-8) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(share * Math.abs(wanted));
const known = (rest = {}, name = "A") =>
  stock(name, {kind: "K", value: fixed(1000)}, {r: fixed(0.1), mu: fixed(1), ...rest});

// The present year has a catch, and so do later ones, which advice must set aside.
const input = simpleModel(
  {advice, report, catches: [steadyCatch("A", 1955, 1969, 600), steadyCatch("A", 2008, 2030, 20)]},
  {mu: drawn("uniform", 1, 4)}
);
const result = fit(input, {draws: 1000});
const draws = Array.from({length: 1000}, (_, i) => result.draw(i));
const surplusIn = (draw, year) => surplus(draw[`A:N${year}`], draw["A:r"], draw["A:K"], draw["A:mu"]);

test("the replacement yield is the present year's surplus production, whatever was caught then", () => {
  for (const draw of draws) expectClose(draw["A:RY"], surplusIn(draw, 2010), 1e-6);
});

test("changes are over 20 years, and over three generations rounded to whole years", () => {
  for (const draw of draws) {
    expectClose(draw["A:change20"], draw["A:N2010"] / draw["A:N1990"] - 1);
    expectClose(draw["A:change3G"], draw["A:N2010"] / draw["A:N1987"] - 1);
  }
});

test("abundance before the first year is that of the first year, which need not be K", () => {
  const {draw} = fit(
    model({advice: {...advice, generation: 40}, report, stocks: [known({initialDepletion: fixed(0.25)})]}),
    {draws: 10}
  );
  expectClose(draw(0)["A:change3G"], draw(0)["A:N2010"] / 250 - 1);
});

test("PBR is the 20th percentile of abundance times half the growth rate times the recovery factor", () => {
  expectClose(valueOf(result, "PBR"), quantile(result.draws["A:N2010"], 0.2) * 0.5 * 0.04 * 0.5);
});

test("each draw is compared with its own MSY level", () => {
  const share = mean(draws, (draw) => +(draw["A:N2010"] / draw["A:K"] > (1 + draw["A:mu"]) ** (-1 / draw["A:mu"])));
  expect(share).toBeGreaterThan(0.05);
  expectClose(valueOf(result, "above-msyl"), share);
});

test("the catch for an increase is the one that 70% of the draws can replace in the year after the present", () => {
  const surpluses = draws.map((draw) => surplusIn(draw, 2011)).sort(ascending);
  expectClose(valueOf(result, "catch-for-increase"), surpluses[300], 1e-6);
});

test("the curve of risk agrees with projecting every draw under each catch", () => {
  for (const row of result.tables.risk) {
    const fails = (draw) => {
      let N = draw["A:N2011"];
      for (let year = 0; year < 5; year++) N += surplus(N, draw["A:r"], draw["A:K"], draw["A:mu"]) - row.catch;
      return N <= draw["A:N2011"];
    };
    // A draw may be resampled a few times.
    expect(Math.abs(mean(draws, (draw) => +fails(draw)) - row.risk)).toBeLessThan(0.005);
  }
  expect(result.tables.risk.length).toBeGreaterThan(40);
});

test("advice changes no other result, and its horizon may run past the last year", () => {
  const without = fit({...input, advice: undefined}, {draws: 1000});
  expect(result.summary).toEqual(expect.arrayContaining(without.summary));
  expect(without.tables.advice).toEqual([]);
  const years = {first: 2009, present: 2010, last: 2010};
  const short = fit(
    model({
      years,
      advice,
      report: {...report, abundance: []},
      stocks: [known()],
      catches: [steadyCatch("A", 2009, 2010, 200)]
    }),
    {draws: 10}
  );
  // N is 1000, 800 and then 616.
  expectClose(short.row("A", "RY").estimate, 16);
  expectClose(valueOf(short, "catch-for-increase"), 0.1 * 616 * 0.384, 1e-6);
});

test.each([
  ["stands at K", known()],
  ["cannot grow", known({r: fixed(0), initialDepletion: fixed(0.5)})],
  [
    "is below the level of strong depensation",
    known({r: fixed(0.01), initialDepletion: fixed(0.2), depensation: {type: "strong", level: fixed(0.3)}})
  ]
])("a stock that %s has no catch for an increase, which is not a catch of 0", (_, only) => {
  const found = fit(model({advice, stocks: [only]}), {draws: 10});
  expect(valueOf(found, "catch-for-increase")).toBeNull();
  expect(found.tables.risk).toEqual([{stock: "A", catch: 0, risk: 1}]);
  const P = found.row("A", "N2010").estimate / 1000;
  const D = only.depensation ? (P - 0.3) / 0.7 : 1;
  expect(found.row("A", "RY").estimate).toBeCloseTo(only.r.value * 1000 * P * (1 - P) * D, 6);
});

test("stocks that share a ground, or have parts, are each advised on their own", () => {
  const parts = [
    {name: "A1", share: fixed(0.3)},
    {name: "A2", share: fixed(0.7)}
  ];
  const found = fit(
    model({
      advice,
      report,
      stocks: [known({parts}), known({r: fixed(0.03)}, "B")],
      pools: [
        {
          name: "ground",
          members: [
            {of: "A1", weight: fixed(1)},
            {of: "B", weight: fixed(1)}
          ]
        }
      ],
      catches: [steadyCatch("ground", 2000, 2012, 50)],
      projections: {catches: [0], years: [2020], of: "ground"}
    }),
    {draws: 10}
  );
  for (const [name, r] of [
    ["A", 0.1],
    ["B", 0.03]
  ]) {
    expectClose(found.row(name, "RY").estimate, surplus(found.row(name, "N2010").estimate, r, 1000, 1));
    expectClose(
      valueOf(found, "catch-for-increase", name),
      surplus(found.row(name, "N2011").estimate, r, 1000, 1),
      1e-6
    );
  }
});

function deviating(last, until = last) {
  const processError = {sd: fixed(0.03), years: [2010, until]};
  const stocks = [known({initialDepletion: fixed(0.5), processError})];
  const years = {first: 2009, present: 2010, last};
  return fit(model({years, advice, report: {...report, abundance: [2010]}, stocks}), {draws: 3000});
}

test("the replacement yield leaves out the coming deviation", () => {
  const {draws} = deviating(2020);
  draws["A:N2010"].forEach((N, i) => expectClose(draws["A:RY"][i], surplus(N, 0.1, 1000, 1)));
});

test.each([2010, 2013, 2020])("process error lasts through the horizon when the model ends in %i", (last) => {
  const amount = valueOf(deviating(last), "catch-for-increase");
  const normal = randomNormal.source(randomLcg(1))(0, 0.03);
  const next = (N, caught) => (N + surplus(N, 0.1, 1000, 1) - caught) * Math.exp(normal());
  const increases = () => {
    const start = next(next(500, 0), 0);
    return +(range(5).reduce((N) => next(N, amount), start) > start);
  };
  // Four standard errors of the two simulations.
  expect(Math.abs(mean(range(20_000), increases) - 0.7)).toBeLessThan(0.04);
});

test("process error that the author ends early is not carried on", () => {
  // Without chance in the horizon, the break-even catch is the surplus, which is near its peak of 25.
  expect(valueOf(deviating(2012, 2010), "catch-for-increase")).toBeGreaterThan(24);
});

test("a stock with ages that is held at its MSY level can replace just the MSY", () => {
  const lifeHistory = {
    adultSurvival: fixed(0.95),
    juvenileSurvival: fixed(0.8),
    juvenileYears: 1,
    firstBirth: fixed(6),
    birthRateLimit: 1,
    recruitmentAge: fixed(1)
  };
  const run = (amount, rest = {}) =>
    fit(
      model({
        years: {first: 2005, present: 2010, last: 2010},
        advice,
        report: {...report, abundance: [2010]},
        stocks: [known({r: fixed(0.05), lifeHistory, initialDepletion: fixed(0.5)})],
        catches: [steadyCatch("A", 2005, 2010, amount)],
        ...rest
      }),
      {draws: 10}
    );
  const msy = run(1).row("A", "MSY").estimate;
  const steady = run(msy);
  expectClose(steady.row("A", "N2010").estimate, 500, 1e-6);
  expectClose(steady.row("A", "RY").estimate, msy, 1e-6);
  expectClose(valueOf(steady, "catch-for-increase"), msy, 1e-5);
  // Taking females takes their calves too.
  const ofFemales = run(msy, {projections: {catches: [0], years: [2010], femaleShare: fixed(1)}});
  expect(valueOf(ofFemales, "catch-for-increase")).toBeLessThan(0.95 * msy);
});

const lateRecruits = {
  adultSurvival: fixed(0.97),
  juvenileSurvival: fixed(0.85),
  juvenileYears: 1,
  firstBirth: fixed(8),
  birthRateLimit: 1,
  recruitmentAge: fixed(8)
};

test("a catch of males allows an increase only while there are males to take", () => {
  const run = (catches) =>
    fit(
      model({
        years: {first: 2005, present: 2010, last: 2020},
        advice: {...advice, horizon: 10},
        stocks: [known({r: fixed(0.08), lifeHistory: lateRecruits, initialDepletion: fixed(0.2)})],
        report: {...report, abundance: [2011], depletion: []},
        projections: {catches, years: [2020], femaleShare: fixed(0)}
      }),
      {draws: 10}
    );
  const limit = valueOf(run([0]), "catch-for-increase");
  const {tables, row} = run([0.999 * limit, 1.001 * limit]);
  expect(limit).toBeLessThan(0.1 * row("A", "N2011").estimate);
  expect(tables.projections.map(({fellShort}) => fellShort)).toEqual([0, 1]);
});

test("a projection tells when a catch has fallen short, and what was taken", () => {
  const projections = {catches: [0, 400], years: [2010, 2012, 2013, 2015]};
  const {tables} = fit(
    model({stocks: [known({r: fixed(0)}), known({r: fixed(0)}, "B")], projections: {...projections, of: "A"}}),
    {draws: 10}
  );
  const of = (name, amount) =>
    tables.projections
      .filter((row) => row.stock === name && row.catch === amount)
      .map((row) => [row.fellShort, row.taken]);
  const none = [0, null];
  // 400, 400, and then the last 200.
  expect(of("A", 400)).toEqual([none, none, [1, expect.closeTo(1000 / 3)], [1, expect.closeTo(200)]]);
  expect([...of("A", 0), ...of("B", 400)]).toEqual(Array(8).fill(none));
});
