import {deviation, mean, quantile} from "d3";
import {describe, expect, it} from "vitest";
import {FitError} from "../../../src/engine/model.js";
import {fitWarnings} from "../../../src/engine/production/fit/warnings.js";
import type {Observation} from "../../../src/engine/production/input.js";
import {
  drawn,
  fit,
  fixed,
  model,
  named,
  prior,
  simpleModel,
  span,
  steadyCatch,
  stock,
  survey,
  target
} from "./builders.js";
import {plainProjection} from "./plain-model.js";

function failureOf(run: () => unknown): FitError {
  try {
    run();
  } catch (error) {
    if (error instanceof FitError) return error;
    throw error;
  }
  throw new Error("It was fitted.");
}

const within = (value: number, wanted: number, margin: number) => expect(Math.abs(value - wanted)).toBeLessThan(margin);
const forwards = (K = fixed(10_000)) => ({anchor: {kind: "K" as const, value: K}});

describe("the posterior", () => {
  it.each(["adaptive", "sir"] as const)("of a surveyed abundance is log-normal, by %s", (method) => {
    const row = fit(simpleModel({report: {abundance: [2005], depletion: [], catches: []}}), {
      method,
      draws: 5000,
      initial: 60_000
    }).row("A", "N2005");
    within(row.estimate, 4000, 4 * row.estimateError);
    within(row.p95, 4000 * Math.exp(1.6449 * 0.2), 4 * row.p95Error);
  });

  it("narrows as a weight says, while −ln L is reported before the weight", () => {
    const {draws} = fit(simpleModel({observations: [{...survey("A", 2005, 4000, 0.2), weight: 4}]}), {draws: 5000});
    within(deviation(draws["A:target"].map(Math.log))!, 0.1, 0.005);
    within(mean(draws["nll:A-2005"])!, 1 / 8, 0.012);
  });

  it("of K by the forwards method, with no catch, is that of the survey", () => {
    const row = fit(simpleModel({catches: []}, forwards(drawn("log_uniform", 1000, 20_000)))).row("A", "K");
    within(row.p05, 4000 * Math.exp(-1.6449 * 0.2), 4 * row.p05Error);
  });

  it("of q and an additional CV match quadrature", () => {
    const rows = [
      {year: 1990, value: 130, cv: 0.1},
      {year: 2000, value: 70, cv: 0.1},
      {year: 2005, value: 115, cv: 0.2}
    ];
    const index: Observation = {
      type: "index",
      name: "i",
      of: "A",
      weight: 1,
      sigma: "cv",
      rows,
      q: drawn("log_normal", -4.5, 0.5),
      additionalCv: drawn("exponential", 5)
    };
    const {draws} = fit(simpleModel({catches: [], observations: [index]}, forwards()), {draws: 10_000});
    let [total, extraSum, logQSum] = [0, 0, 0];
    for (const extra of span(0.0025, 2, 0.005)) {
      for (const logQ of span(-7, -2, 0.01)) {
        const weight = rows.reduce(
          (product, {value, cv}) =>
            (product * Math.exp(-((Math.log(value / 10_000) - logQ) ** 2) / (2 * (cv ** 2 + extra ** 2)))) /
            Math.hypot(cv, extra),
          Math.exp(-5 * extra - 2 * (logQ + 4.5) ** 2)
        );
        [total, extraSum, logQSum] = [total + weight, extraSum + weight * extra, logQSum + weight * logQ];
      }
    }
    within(mean(draws["additional_cv:i"])!, extraSum / total, 0.008);
    within(mean(draws["q:i"].map(Math.log))!, logQSum / total, 0.01);
  });

  it("is unchanged by a step importance function, which moves the effort", () => {
    const input = simpleModel({
      observations: [
        survey("A", 2005, 4000, 0.2),
        {type: "growth", name: "g", of: "A", weight: 1, years: [1975, 1985], estimate: 0.1, sd: 0.006}
      ]
    });
    const plain = fit(input, {method: "sir", initial: 40_000});
    const stepped = fit(input, {
      method: "sir",
      initial: 40_000,
      importance: [
        {
          parameter: "A:r",
          steps: [
            {below: 0.07, keep: 0.05},
            {below: 0.09, keep: 0.5}
          ]
        }
      ]
    });
    within(stepped.row("A", "r").p05, plain.row("A", "r").p05, 6 * plain.row("A", "r").p05Error);
    within(stepped.diagnostics.logEvidence, plain.diagnostics.logEvidence, 6 * plain.diagnostics.logEvidenceError);
    expect(stepped.diagnostics.effectiveSampleSize).toBeGreaterThan(2.5 * plain.diagnostics.effectiveSampleSize);
    expect(stepped.diagnostics.largestWeight).toBeLessThan(plain.diagnostics.largestWeight / 2);
    expect(stepped.diagnostics.uniqueShare).toBe(new Set(stepped.draws["A:r"]).size / 2000);
  });

  it("is found when the likelihood is ten thousand times narrower than the prior", () => {
    const {row, diagnostics} = fit(
      simpleModel(
        {catches: [], observations: [survey("A", 2005, 4000, 1e-4)]},
        forwards(drawn("log_uniform", 100, 1e6))
      )
    );
    within(row("A", "K").p95, 4000 * Math.exp(1.6449e-4), 0.08);
    expect(diagnostics.effortLimitReached).toBe(false);
  });

  it("is a single trajectory when nothing has a prior", () => {
    const input = simpleModel({}, {...forwards(), r: fixed(0.05)});
    const {row, warnings} = fit(input, {draws: 10});
    within(row("A", "N2010").p05, plainProjection(input, {}, [10_000]).abundance("A", 2010), 1e-5);
    expect(warnings).toEqual([expect.stringContaining("gross conflict")]);
  });
});

it("the same seed gives the same draws, and another seed gives others", () => {
  const [one, again, other] = [5, 5, 6].map((seed) => fit(simpleModel(), {seed, draws: 300}));
  expect(again.draws).toEqual(one.draws);
  expect(again.tables).toEqual(one.tables);
  expect(other.draws["A:r"]).not.toEqual(one.draws["A:r"]);
});

it("the summary and the envelopes are quantiles of exactly the draws", () => {
  const {summary, draws, tables, row} = fit(simpleModel(), {draws: 777});
  for (const {stock, quantity, p05} of summary)
    expect(p05).toBeCloseTo(quantile(draws[stock ? `${stock}:${quantity}` : quantity], 0.05)!, 9);
  expect(tables.trajectories.find(({year}) => year === 2010)!.p95).toBe(row("A", "N2010").p95);
  expect(tables.depletion.find(({year}) => year === 2030)!.estimate).toBe(row("A", "N2030/K").estimate);
});

it("a median's Monte Carlo error matches its spread over seeds", () => {
  const rows = span(1, 40).map((seed) => fit(simpleModel(), {seed, draws: 1000}).row("A", "K"));
  const ratio = deviation(rows, ({estimate}) => estimate)! / mean(rows, ({estimateError}) => estimateError)!;
  expect(ratio).toBeGreaterThan(0.6);
  expect(ratio).toBeLessThan(1.35);
});

describe("future catches", () => {
  const ruinous = simpleModel(
    {catches: [...simpleModel().catches, steadyCatch("A", 2011, 2029, 600)]},
    {minAbundance: 100}
  );

  it("are not evidence: they change the projection and nothing else", () => {
    const [without, caught] = [simpleModel({}, {minAbundance: 100}), ruinous].map((input) => fit(input));
    for (const column of ["A:r", "A:K", "A:Nmin"]) expect(caught.draws[column]).toEqual(without.draws[column]);
    expect(caught.row("A", "N2030/K").estimate).toBe(0);
  });

  it("that wipe a stock out are warned of, and total no more whales than there were", () => {
    const catches = [steadyCatch("A", 2021, 2022, 300), steadyCatch("A", 2021, 2021, 100, {name: "other"})];
    const report = {abundance: [], depletion: [], catches: [{name: "some", series: ["A-2021"]}]};
    const {row, warnings} = fit(simpleModel({catches, report, observations: []}, forwards(fixed(100))), {draws: 10});
    expect(row("A", "catch:some").estimate).toBeCloseTo(75, 9);
    expect(warnings).toEqual(["In 100% of the draws, A dies out in the projection to 2030."]);
  });

  it("leave the posterior alone however far the projection runs", () => {
    const catches = [...simpleModel().catches, steadyCatch("A", 2010, 2010, 5000)];
    const report = {abundance: [], depletion: [], catches: []};
    const [short, long] = [2010, 2011].map((last) =>
      fit(simpleModel({catches, report, years: {first: 1950, present: 2010, last}}))
    );
    expect(short.draws).toEqual(long.draws);
  });

  it("do not include the present year's, which a stock must outlive", () => {
    const {draws, diagnostics} = fit(
      simpleModel({catches: [...simpleModel().catches, steadyCatch("A", 2010, 2010, 5000)]})
    );
    expect(Math.min(...draws["A:N2030/K"])).toBeGreaterThan(0);
    expect(diagnostics.rejections).toMatchObject([{cause: "died-out", subject: "A"}]);
  });
});

describe("rejected draws", () => {
  it("are counted by cause, as shares of the prior", () => {
    // With no growth the stock ends at K − 9,000, so it dies below K = 9,000 and breaks the floor below 10,000.
    const {diagnostics} = fit(
      simpleModel({observations: []}, {...forwards(drawn("uniform", 6000, 16_000)), r: fixed(0), minAbundance: 1000})
    );
    expect(diagnostics.rejections.map(({cause}) => cause)).toEqual(["died-out", "below-minimum"]);
    within(diagnostics.rejections[0].priorShare, 0.3, 0.015);
    within(diagnostics.rejections[1].priorShare, 0.1, 0.01);
    within(diagnostics.keptShare, 0.6, 0.015);
  });

  it("include those whose catch factor is negative", () => {
    const {diagnostics} = fit(
      simpleModel({catches: [steadyCatch("A", 1955, 1969, 600, {times: [drawn("uniform", -1, 3)]})]})
    );
    expect(diagnostics.rejections).toMatchObject([{cause: "invalid-value", subject: "times:A-1955:1"}]);
    within(diagnostics.rejections[0].priorShare, 0.25, 0.015);
  });

  it("are an error when there are no others, naming the constraint", () => {
    const {message, details} = failureOf(() => fit(simpleModel({}, {minAbundance: 50_000})));
    expect(message).toMatch(/rejects every draw.*A fell below its min_abundance/);
    expect(details.subject).toBe("stocks.A.min_abundance");
  });

  it("name a target that another stock already exceeds", () => {
    const input = model({
      stocks: [stock("A", target("A", 2005, 9000, 0.1)), stock("B", target("both", 2005, 500, 0.1))],
      pools: [{name: "both", members: ["A", "B"].map((of) => ({of, weight: fixed(1)}))}]
    });
    expect(failureOf(() => fit(input)).message).toMatch(/no K hit the target of B/);
  });
});

it("a catch of a part that is absent is an error, and is not dropped", () => {
  const parts = [
    {name: "west", share: named("X")},
    {name: "east", share: named("X", true)}
  ];
  const input = simpleModel(
    {parameters: [{name: "X", value: 1}], catches: [steadyCatch("east", 1960, 1961, 5)]},
    {parts}
  );
  expect(failureOf(() => fit(input)).details.subject).toBe("catches.east-1960");
});

it("a parameter is drawn once for each trajectory, wherever it is used", () => {
  const input = model({
    parameters: [{name: "rate", value: prior("beta", 2, 30)}],
    stocks: ["A", "B"].map((name) => stock(name, target(name, 2005, 1000, 0.1), {r: named("rate")}))
  });
  const {draws} = fit(input, {draws: 100});
  expect(draws["A:r"]).toEqual(draws.rate);
  expect(draws["B:r"]).toEqual(draws.rate);
});

describe("a fit warns", () => {
  it("when the posterior presses against its target's range", () => {
    expect(fit(simpleModel()).warnings).toEqual([]);
    expect(fit(simpleModel({observations: [survey("A", 2005, 8500, 0.1)]})).warnings).toEqual([
      expect.stringMatching(/upper edge of its target's range/)
    ]);
  });

  it("when plain resampling leaves few effective draws", () => {
    expect(fit(simpleModel(), {method: "sir", initial: 500}).warnings).toEqual([
      expect.stringMatching(/effective sample size is only/)
    ]);
  });

  it("of the limit on effort, and of a heavy tail", () => {
    const weak = {...fit(simpleModel()).diagnostics, effortLimitReached: true, paretoK: 0.9};
    expect(fitWarnings(simpleModel(), weak, [], 2000)).toEqual([
      expect.stringMatching(/limit on effort/),
      expect.stringMatching(/k̂ is 0.90/)
    ]);
  });
});

it("histograms have unit area, and the kept prior shows what the model rejects", () => {
  const {histograms} = fit(
    simpleModel({observations: []}, {...forwards(drawn("uniform", 6000, 15_000)), r: fixed(0)})
  ).tables;
  const bars = (name: string) => histograms.filter(({distribution}) => distribution === name);
  for (const name of ["prior", "kept", "proposal", "posterior"])
    within(
      bars(name).reduce((area, {from, to, density}) => area + (to - from) * density, 0),
      1,
      0.004
    );
  for (const {from, density} of bars("kept")) within(density, from < 8999 ? 0 : 1 / 6000, 5e-6);
});
