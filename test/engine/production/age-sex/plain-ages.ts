// The model by age and sex in the plainest terms, with nothing shared with the engine: the kernel's plain twin.
// Sums over ages stand in for the closed forms, and bisection for every root.
import type {Value} from "../../../../src/engine/prior.js";
import type {ProductionInput, Stock} from "../../../../src/engine/production/input.js";
import {type Draw, strengthsIn, valueIn} from "../plain-model.js";

const clamp = (x: number) => Math.min(1, Math.max(0, x));
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

/** Where `isAbove` turns true. */
export function bisect(low: number, high: number, isAbove: (x: number) => boolean, steps = 60) {
  for (let step = 0; step < steps; step++) {
    if (isAbove((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return high;
}

/** Undefined for a life history that is impossible. */
export function plainBiology(input: ProductionInput, draw: Draw, stock: Stock) {
  const history = stock.lifeHistory!;
  const value = (given: Value | undefined, key: string) => given && valueIn(input, draw, given, `${stock.name}:${key}`);
  const S = value(history.adultSurvival, "adult_survival")!;
  const alpha = value(history.firstBirth, "first_birth")!;
  const rho = value(history.recruitmentAge, "recruitment_age")!;
  const mu = value(stock.mu, "mu")!;
  const J = history.juvenileYears;
  const x = Math.ceil(Math.max(alpha, rho));
  const ages = Array.from({length: x + 1}, (_, a) => a);
  const m = ages.map((a) => clamp(a - alpha + 1));
  const v = ages.map((a) => clamp(a - rho + 1));
  function steady(Sj: number, growth: number, F: number) {
    const through = (a: number) => ((a < J ? Sj : S) * (a > 0 ? 1 - F : 1)) / growth;
    const whales = [1];
    for (let a = 1; a <= x; a++) whales.push(whales[a - 1] * through(a - 1));
    whales[x] /= 1 - through(x);
    return whales;
  }
  const phi = (Sj: number, growth: number, F: number) => total(steady(Sj, growth, F).map((whales, a) => whales * m[a]));

  let r = value(stock.r, "r");
  let Sj = value(history.juvenileSurvival, "juvenile_survival");
  let b1 = value(history.maxBirthRate, "max_birth_rate");
  Sj ??= bisect(0, 2, (trial) => b1! * phi(trial, 1 + r!, 0) > 2);
  b1 ??= 2 / phi(Sj, 1 + r!, 0);
  r ??= b1 * phi(Sj, 1, 0) < 2 ? -1 : bisect(0, 1, (trial) => b1 * phi(Sj, 1 + trial, 0) < 2);
  if (!(Sj > 0 && Sj <= S && S < 1 && b1 <= history.birthRateLimit && r >= 0 && J <= alpha && rho >= 0))
    return undefined;

  const b0 = 2 / phi(Sj, 1, 0);
  const A = r === 0 ? 0 : b1 / b0 - 1;
  const g = (F: number) => phi(Sj, 1, 0) / phi(Sj, 1, F) - 1;
  const level = (1 + mu) ** (-1 / mu);
  const slope = (F: number) => (g(F * (1 + 1e-5)) - g(F * (1 - 1e-5))) / (2e-5 * F);
  const isPast = (F: number) => g(F) >= A || ((A - g(F)) * Math.log(1 - g(F) / A)) / (F * slope(F)) > Math.log(level);
  const MSYR = r === 0 ? 0 : bisect(0, 1, isPast);
  const z = r === 0 ? mu : Math.log(1 - g(MSYR) / A) / Math.log(level);
  const psi = value(stock.initialDepletion, "initial_depletion") ?? 1;
  const F0 = r === 0 || psi === 1 ? 0 : bisect(0, 1, (F) => g(F) > A * (1 - psi ** z));
  const s = ages.map((a) => (a < J ? Sj : S));
  return {r, Sj, b1, b0, A, z, MSYR, m, v, s, psi, start: steady(Sj, 1, F0), unfished: steady(Sj, 1, 0)};
}

/** Returns a function that projects from any K's, or undefined if a life history is impossible. */
export function plainModel(input: ProductionInput, draw: Draw) {
  const value = (of: Value, column: string) => valueIn(input, draw, of, column);
  const biologies = input.stocks.map((stock) => (stock.lifeHistory ? plainBiology(input, draw, stock) : null));
  if (biologies.includes(undefined)) return undefined;
  const units = input.stocks.flatMap((stock, s) => {
    const shares = stock.parts.map(({name, share}) => value(share, `${name}:share`));
    if (shares.length === 0) return [{s, name: stock.name, share: 1}];
    return stock.parts.map(({name}, p) => ({s, name, share: shares[p] / total(shares)}));
  });
  function weights(of: string): number[] {
    const pool = input.pools.find(({name}) => name === of);
    return units.map(({name, s}, u) =>
      pool
        ? total(pool.members.map((member) => value(member.weight, `weight:${of}:${member.of}`) * weights(member.of)[u]))
        : Number(name === of || input.stocks[s].name === of)
    );
  }
  const catches = input.catches.map(({name, of, rows, times, femaleShare}) => ({
    name,
    w: weights(of),
    p: femaleShare && value(femaleShare, `female_share:${name}`),
    factor: times.reduce((product, each, i) => product * value(each, `times:${name}:${i + 1}`), 1),
    amounts: new Map(rows.map((row) => [row.year, row.value]))
  }));

  return function project(K: number[], until = input.years.last) {
    // A year's σₚ·ε is the draw's STOCK:deviation:YEAR.
    const deviation = (s: number, year: number) => Math.exp(draw[`${input.stocks[s].name}:deviation:${year}`] ?? 0);
    const strength = (type: string, s: number, year: number) =>
      total(strengthsIn(input, draw, type, input.stocks[s].name, year));
    // A stock without ages is one age, half female and wholly recruited.
    let whales = units.map(({s, share}) => {
      const {name, initialDepletion} = input.stocks[s];
      const N = share * K[s] * (initialDepletion ? value(initialDepletion, `${name}:initial_depletion`) : 1);
      const start = biologies[s]?.start ?? [0, 1];
      return [0, 1].map(() =>
        start.map((each) => (N * deviation(s, input.years.first) * each) / 2 / total(start.slice(1)))
      );
    });
    const years: {counts: Record<string, number>[]; whales: number[][][]; taken: Record<string, number>[]}[] = [];
    /** For each unit, the first year in which a sex ran out. */
    const exhausted = units.map(() => Infinity);
    for (let year = input.years.first; year <= until; year++) {
      const N = whales.map(([f, n]) => total(f.slice(1)) + total(n.slice(1)));
      const depletion = K.map(
        (each, s) => total(N.filter((_, u) => units[u].s === s)) / each / Math.exp(strength("capacity", s, year))
      );
      const counts = units.map(({s}, u) => {
        const [f, n] = whales[u];
        const life = biologies[s];
        const mature = life ? total(f.map((each, a) => each * life.m[a])) : 0;
        if (life) f[0] = n[0] = 0.5 * mature * life.b0 * Math.max(0, 1 + life.A * (1 - depletion[s] ** life.z));
        return {"one-plus": N[u], males: total(n.slice(1)), "mature-females": mature, calves: 2 * f[0]};
      });
      const V = units.map(({s}, u) =>
        whales[u].map((sex) => total(sex.map((each, a) => each * (biologies[s]?.v[a] ?? 1))))
      );
      const h = units.map(() => [0, 0]);
      const taken = units.map((): Record<string, number> => ({}));
      for (const {name, w, p, factor, amounts} of catches) {
        const C = factor * (amounts.get(year) ?? 0);
        const [Vf, Vn] = [0, 1].map((sex) => total(V.map((each, u) => w[u] * each[sex])) + 1e-200);
        const rates = p === undefined ? [C / (Vf + Vn), C / (Vf + Vn)] : [(p * C) / Vf, ((1 - p) * C) / Vn];
        units.forEach((_, u) => {
          rates.forEach((rate, sex) => (h[u][sex] += w[u] * rate));
          taken[u][name] = w[u] * (rates[0] * V[u][0] + rates[1] * V[u][1]);
        });
      }
      years.push({counts, whales, taken});
      whales = units.map(({s}, u) => {
        const life = biologies[s];
        const factor = Math.exp(-strength("deaths", s, year)) * deviation(s, year + 1);
        if (!life) {
          const {name, r, mu} = input.stocks[s];
          const growth = value(r!, `${name}:r`) * (1 - depletion[s] ** value(mu!, `${name}:mu`));
          const left = Math.max(0, N[u] * (1 + growth) - total(Object.values(taken[u])));
          return [0, 1].map(() => [0, (factor * left) / 2]);
        }
        if (Math.max(...h[u]) >= 1) exhausted[u] = Math.min(exhausted[u], year);
        return whales[u].map((ofSex, sex) => {
          const left = ofSex.map((each, a) => each * life.s[a] * (1 - Math.min(1, h[u][sex]) * life.v[a]));
          const aged = [0, ...left.slice(0, -1)];
          aged[aged.length - 1] += left.at(-1)!;
          return aged.map((each) => factor * each);
        });
      });
    }
    const over = (of: string, year: number, read: (at: (typeof years)[number], u: number) => number) =>
      total(weights(of).map((weight, u) => weight * read(years[year - input.years.first], u)));
    return {
      biologies,
      count: (of: string, year: number, counts = "one-plus") => over(of, year, (at, u) => at.counts[u][counts]),
      ofAge: (of: string, year: number, sex: number, age: number) => over(of, year, (at, u) => at.whales[u][sex][age]),
      taken: (of: string, year: number, series: string) => over(of, year, (at, u) => at.taken[u][series]),
      /** Whether a stock, or else every stock, lasts into a year. */
      lasts: (year: number, stock?: number) =>
        units.every(
          ({s}, u) =>
            (stock !== undefined && s !== stock) ||
            (exhausted[u] >= year && years[year - input.years.first].counts[u]["one-plus"] > 0)
        )
    };
  };
}

/** Every K by nested bisection, in which a K that does not bear the catches is too low. Undefined if there is none. */
export function bisectedCapacities(input: ProductionInput, draw: Draw, steps = 42): number[] | undefined {
  const project = plainModel(input, draw);
  if (!project) return undefined;
  const K = input.stocks.map(({name, anchor}) =>
    anchor.kind === "K" ? valueIn(input, draw, anchor.value, `${name}:K`) : NaN
  );
  const targets = input.stocks.flatMap(({name, anchor}, s) =>
    anchor.kind === "target" ? [{...anchor, s, wanted: draw[`${name}:target`]}] : []
  );
  function miss({s, of, year, wanted}: (typeof targets)[number]) {
    const {count, lasts} = project!(K, year);
    return lasts(year, s) ? count(of, year) / wanted - 1 : -1;
  }
  function solve(level: number) {
    if (level < 0) return;
    const settle = (logK: number) => {
      K[targets[level].s] = Math.exp(logK);
      solve(level - 1);
      return miss(targets[level]) > 0;
    };
    settle(bisect(0, Math.log(1e6), settle, steps));
  }
  solve(targets.length - 1);
  const end = input.years.present + 1;
  return project(K, end).lasts(end) && targets.every((target) => Math.abs(miss(target)) < 1e-4) ? K : undefined;
}
