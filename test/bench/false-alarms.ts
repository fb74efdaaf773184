// How often the doubts and the checks fire on data simulated from the model that is fitted: see docs/checks.md.
import {randomLcg, randomNormal, range, rollups} from "d3";
import {reviewProduction} from "../../src/engine/production/checks/review.js";
import {drawn, fit, fixed, model, span, steadyCatch, stock} from "../engine/production/builders.js";

const DATA_SETS = 40;
const REVIEWED = 20;
const DRAWS = 300;

const normal = randomNormal.source(randomLcg(1))();
const years = {first: 1960, present: 2020, last: 2020};
const whales = (rest = {}) =>
  stock("A", {kind: "K", value: drawn("log_uniform", 6000, 40_000)}, {r: drawn("uniform", 0.01, 0.1), ...rest});
const hunt = (from = 1960, to = 1984, amount = 400) => [steadyCatch("A", from, to, amount)];
const lifeHistory = {
  adultSurvival: fixed(0.97),
  juvenileSurvival: fixed(0.85),
  juvenileYears: 1,
  firstBirth: fixed(8),
  birthRateLimit: 1,
  recruitmentAge: fixed(1)
};

/** Each takes the true abundance by year, and a draw from 0 to 1 that sets its variance. */
const series = (type, at, cv, sd, N, rest) => ({
  ...{type, name: type, of: "A", weight: 1, sigma: "cv"},
  rows: at.map((year) => ({year, cv, value: N(year) * Math.exp(sd * normal())})),
  ...rest
});
const surveys = (N, u) =>
  series("absolute", span(1995, 2020, 5), 0.15, Math.hypot(0.15, 0.4 * u), N, {additionalCv: drawn("uniform", 0, 0.4)});
const survey = (N) => series("absolute", [2010], 0.2, 0.2, N, {});
const index = (N, u, at = span(2006, 2020)) =>
  series("index", at, undefined, 0.05 + 0.35 * u, N, {sigma: drawn("uniform", 0.05, 0.4), integratesQ: true});

const DESIGNS = {
  "hunted, six surveys": {stocks: [whales()], catches: hunt(), observe: (N, u) => [surveys(N, u)]},
  "hunted, one survey and an index": {
    stocks: [whales()],
    catches: hunt(),
    observe: (N, u) => [survey(N), index(N, u)],
    isReviewed: true
  },
  "never hunted, six surveys": {stocks: [whales()], catches: [], observe: (N, u) => [surveys(N, u)]},
  "process error, one survey and an index": {
    stocks: [whales({processError: {sd: fixed(0.05), years: [1961, 2020]}})],
    catches: hunt(),
    observe: (N, u) => [survey(N), index(N, u)]
  },
  "life history, six surveys": {
    stocks: [whales({r: drawn("uniform", 0.01, 0.07), lifeHistory})],
    catches: hunt(),
    observe: (N, u) => [surveys(N, u)]
  },
  "an index alone, through a deep decline": {
    stocks: [whales()],
    truth: [stock("A", {kind: "K", value: fixed(9000)}, {r: fixed(0.05)})],
    catches: hunt(1960, 1984, 450),
    observe: (N, u) => [index(N, u, span(1960, 2020, 2))]
  },
  "unsound: never hunted, six surveys that fall by 4% a year": {
    stocks: [whales()],
    catches: [],
    observe: (N, u) => [surveys((year) => N(year) * 0.96 ** (year - 2008), u)]
  }
};

const tell = (title, names) =>
  console.log(title, Object.fromEntries(rollups(names, ({length}) => length, String).toSorted()));

for (const [title, {observe, isReviewed, truth, ...settings}] of Object.entries(DESIGNS)) {
  const report = {abundance: span(years.first, years.present), depletion: [], catches: []};
  const truths = fit(model({years, ...settings, stocks: truth ?? settings.stocks, report}), {draws: 2000});
  const [doubts, verdicts] = [[], []];
  for (const i of range(DATA_SETS)) {
    const draw = truths.draw(i * 50);
    const observations = observe((year) => draw[`A:N${year}`], (i * 0.618 + 0.3) % 1);
    const input = model({years, ...settings, observations, report: {abundance: [], depletion: [2020], catches: []}});
    const result = fit(input, {draws: DRAWS});
    doubts.push(...result.tables.doubts.map(({kind}) => kind));
    if (!isReviewed || i >= REVIEWED) continue;
    const scenarios = [{name: "base", input, sampling: {seed: 1, method: "adaptive"}}];
    const refit = async (variant, sampling) => fit(variant, {...sampling, draws: DRAWS});
    const {checks} = await reviewProduction({scenarios, average: []}, [result], refit);
    const judged = checks.filter(({check}) => /runs|mohn|mase|influence/.test(check));
    verdicts.push(...judged.map(({check, subject, verdict}) => `${check} ${subject} ${verdict}`));
  }
  tell(`${title}, of ${DATA_SETS}:`, doubts);
  if (isReviewed) tell(`  checks, of ${REVIEWED}:`, verdicts);
}
