// The production model as the format states it, with nothing shared with the engine: the kernel's plain twin.
import type {Value} from "../../../src/engine/prior.js";
import type {ProductionInput} from "../../../src/engine/production/input.js";

/** One draw's values, by the names of the draws' columns. */
export type Draw = Record<string, number>;

export function valueIn(input: ProductionInput, draw: Draw, value: Value, column: string): number {
  if (value.kind === "fixed") return value.value;
  if (value.kind === "prior") return draw[column];
  const named = input.parameters.find(({name}) => name === value.name)!.value;
  const number = typeof named === "number" ? named : draw[value.name];
  return value.complement ? 1 - number : number;
}

/** Each effect's β·x in a year, for one stock and type. */
export function strengthsIn(input: ProductionInput, draw: Draw, type: string, stock: string, year: number) {
  return (input.effects ?? []).map((effect) =>
    effect.type === type && effect.of === stock
      ? valueIn(input, draw, effect.size, `size:${effect.name}`) *
        (effect.rows.find((row) => row.year === year)?.value ?? 0)
      : 0
  );
}

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

/** Projects from the given K's. A part that dies out stays at zero. */
export function plainProjection(input: ProductionInput, draw: Draw, K: number[], until = input.years.last) {
  const value = (of: Value, column: string) => valueIn(input, draw, of, column);
  const parts = input.stocks.flatMap((stock, s) => {
    const setting = (of: Value | undefined, key: string) => of && value(of, `${stock.name}:${key}`);
    const d = setting(stock.depensation?.level, "depensation");
    const D = (P: number) => (!d ? 1 : stock.depensation!.type === "weak" ? 1 - 2 ** (-P / d) : (P - d) / (1 - d));
    // A year's σₚ·ε is the draw's STOCK:deviation:YEAR.
    const deviation = (year: number) => Math.exp(draw[`${stock.name}:deviation:${year}`] ?? 0);
    const mu = setting(stock.mu, "mu") ?? draw[`${stock.name}:mu`];
    const common = {stock: s, r: value(stock.r, `${stock.name}:r`), mu, D, deviation};
    const start = K[s] * (setting(stock.initialDepletion, "initial_depletion") ?? 1) * deviation(input.years.first);
    const shares = stock.parts.map(({name, share}) => value(share, `${name}:share`));
    if (shares.length === 0) return [{...common, name: stock.name, N: [start]}];
    return stock.parts.map(({name}, p) => ({...common, name, N: [(shares[p] / total(shares)) * start]}));
  });

  const known = new Map<string, number[]>();
  function weights(of: string): number[] {
    const pool = input.pools.find(({name}) => name === of);
    const weightOf = (p: number) =>
      pool
        ? pool.members.reduce((sum, m) => sum + value(m.weight, `weight:${of}:${m.of}`) * weights(m.of)[p], 0)
        : Number(parts[p].name === of || input.stocks[parts[p].stock].name === of);
    if (!known.has(of))
      known.set(
        of,
        parts.map((_, p) => weightOf(p))
      );
    return known.get(of)!;
  }
  const abundance = (of: string, year: number) =>
    weights(of).reduce((sum, weight, p) => sum + weight * parts[p].N[year - input.years.first], 0);

  const catches = input.catches.map(({name, of, rows, times}) => {
    const factor = times.reduce((product, each, i) => product * value(each, `times:${name}:${i + 1}`), 1);
    const amounts = new Array<number>(input.years.last - input.years.first + 1).fill(0);
    for (const row of rows) amounts[row.year - input.years.first] = row.value * factor;
    return {exposure: weights(of), amounts};
  });
  const effects = input.effects ?? [];
  const strengths = (type: string, stock: number, now: number) =>
    effects.length > 0 ? strengthsIn(input, draw, type, input.stocks[stock].name, input.years.first + now) : [];
  /** By effect and year. */
  const killed = effects.map((): number[] => []);
  let survives = true;
  for (let now = 0; now < until - input.years.first; now++) {
    for (const {stock, r, mu, D, N} of parts) {
      let whole = 0;
      for (const other of parts) if (other.stock === stock) whole += other.N[now];
      const capacity = K[stock] * Math.exp(total(strengths("capacity", stock, now)));
      N.push(N[now] + r * N[now] * (1 - Math.pow(whole / capacity, mu)) * D(whole / K[stock]));
    }
    for (const {exposure, amounts} of catches) {
      let pool = 0;
      for (let p = 0; p < parts.length; p++) pool += exposure[p] * parts[p].N[now];
      for (let p = 0; p < parts.length && pool > 0; p++)
        parts[p].N[now + 1] -= (amounts[now] * exposure[p] * parts[p].N[now]) / pool;
    }
    for (const {stock, N, deviation} of parts) {
      const B = Math.max(0, N[now + 1]);
      const hazards = strengths("deaths", stock, now);
      const h = total(hazards);
      hazards.forEach((own, e) => (killed[e][now] = (killed[e][now] ?? 0) + (h && (B * (1 - Math.exp(-h)) * own) / h)));
      survives &&= N[0] === 0 || B > 0;
      N[now + 1] = B * Math.exp(-h) * deviation(input.years.first + now + 1);
    }
    for (const {name, among, rate} of input.movement ?? []) {
      const movers = parts.filter((part) => among.includes(part.name));
      const m = value(rate, `rate:${name}`);
      const [all, capacity] = [total(movers.map(({N}) => N[now + 1])), total(movers.map(({stock}) => K[stock]))];
      for (const {stock, N} of movers) N[now + 1] = (1 - m) * N[now + 1] + (m * K[stock] * all) / capacity;
    }
  }
  const deaths = (effect: string, year: number) =>
    killed[effects.findIndex(({name}) => name === effect)][year - input.years.first];
  return {abundance, deaths, survives};
}

/** Every K by nested bisection, or undefined when that ends without hitting all the targets alive. */
export function nestedBisection(input: ProductionInput, draw: Draw, steps = 50): number[] | undefined {
  const K = input.stocks.map(({name, anchor}) =>
    anchor.kind === "K" ? valueIn(input, draw, anchor.value, `${name}:K`) : NaN
  );
  const targets = input.stocks.flatMap(({name, anchor}, s) =>
    anchor.kind === "target" ? [{...anchor, s, wanted: draw[`${name}:target`]}] : []
  );
  const until = Math.max(...targets.map(({year}) => year));
  function miss({s, of, year, wanted}: (typeof targets)[number]) {
    const {abundance} = plainProjection(input, draw, K, until);
    return abundance(input.stocks[s].name, year) > 0 ? abundance(of, year) / wanted - 1 : -1;
  }
  function solve(level: number) {
    if (level < 0) return;
    let [low, high] = [Math.log(1e-3), Math.log(1e7)];
    for (let i = 0; i < steps; i++) {
      K[targets[level].s] = Math.exp((low + high) / 2);
      solve(level - 1);
      if (miss(targets[level]) > 0) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
  }
  solve(targets.length - 1);
  const alive = plainProjection(input, draw, K, Math.min(input.years.last, input.years.present + 1)).survives;
  return alive && targets.every((target) => Math.abs(miss(target)) < 1e-3) ? K : undefined;
}
