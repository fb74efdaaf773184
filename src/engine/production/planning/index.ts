import {columnName, FitError} from "../../model.js";
import type {Value} from "../../prior.js";
import type {ProductionInput, Tallied} from "../input.js";
import {typeOf} from "../observations/index.js";
import {fixedSlot, type Group, isFixed, type Plan, type PlannedObservation, type PlannedStock} from "../plan.js";
import type {Removal, Slot, Target} from "../plan.js";
import {planDeviations} from "./deviations.js";
import {Parameters} from "./parameters.js";
import {planBiology} from "./stock.js";

const isZero = (slot: Slot): boolean => isFixed(slot) && slot.offset === 0;

export function planOf(input: ProductionInput): Plan {
  const {first, present, last} = input.years;
  const parameters = new Parameters(input.parameters);
  const units: Plan["units"] = [];
  const groups = new Map<string, Group>();
  const whole = (members: number[]): Group => members.map((unit) => ({unit, weight: fixedSlot(1)}));

  const stocks = input.stocks.map((given, stock): PlannedStock => {
    const {name, anchor, minAbundance, parts} = given;
    const path = `stocks.${name}`;
    const planned = {
      name,
      minAbundance,
      ...planBiology(given, parameters),
      K:
        anchor.kind === "K" ? parameters.bind(anchor.value, columnName(name, "K"), `${path}.K`, "positive") : undefined,
      units: parts.length > 0 ? [] : [units.push({name, stock, share: fixedSlot(1)}) - 1]
    };
    for (const part of parts) {
      const share = parameters.bind(part.share, columnName(part.name, "share"), `${path}.parts`, "non-negative");
      const members = isZero(share) ? [] : [units.push({name: part.name, stock, share}) - 1];
      groups.set(part.name, whole(members));
      planned.units.push(...members);
    }
    groups.set(name, whole(planned.units));
    return planned;
  });

  // Where whales are marked or seen again, a weight is each whale's chance of being there.
  const places = input.observations.flatMap((each) =>
    "markedIn" in each && each.markedIn ? [each.markedIn, each.of] : []
  );
  for (const {name, members} of input.pools) {
    const range = places.includes(name) ? "share" : "non-negative";
    const weighted = members.flatMap(({of, weight}) => {
      const slot = parameters.bind(weight, `weight:${name}:${of}`, `pools.${name}`, range);
      return isZero(slot) ? [] : groups.get(of)!.map(({unit}) => ({unit, weight: slot}));
    });
    groups.set(name, weighted);
  }

  function occupied(of: string, subject: string): Group {
    const group = groups.get(of)!;
    if (group.length > 0) return group;
    throw new FitError(`There are no whales in "${of}", as its shares or weights are 0, but ${subject} needs some.`, {
      subject,
      mend: "Remove it from this scenario, or point it at whales that are present."
    });
  }

  const targets = input.stocks.flatMap(({name, anchor}, stock): Target[] => {
    if (anchor.kind !== "target") return [];
    const path = `stocks.${name}.target`;
    const abundance = parameters.bind(
      {kind: "prior", prior: anchor.prior},
      columnName(name, "target"),
      path,
      "positive"
    );
    return [{stock, group: occupied(anchor.of, path), step: anchor.year - first, abundance}];
  });

  const bindFemaleShare = (share: Value | undefined, name: string, path: string): Slot | undefined =>
    share && parameters.bind(share, `female_share:${name}`, `${path}.female_share`, "share");

  const removals = input.catches.flatMap(({name, of, rows, times, femaleShare: share}): Removal[] => {
    const path = `catches.${name}`;
    const factors = times.map((factor, i) => parameters.bind(factor, `times:${name}:${i + 1}`, path, "non-negative"));
    const femaleShare = bindFemaleShare(share, name, path);
    const scale = factors.filter(isFixed).reduce((product, {offset}) => product * offset, 1);
    const amounts = new Float64Array(last - first + 1);
    for (const {year, value} of rows) amounts[year - first] = value * scale;
    if (amounts.every((amount) => amount === 0)) return [];
    return [
      {name, of, group: occupied(of, path), factors: factors.filter((slot) => !isFixed(slot)), amounts, femaleShare}
    ];
  });
  const futureFemaleShare = bindFemaleShare(input.projections?.femaleShare, "projections", "projections");

  const tallies: Plan["tallies"] = [];
  const stockNamed = (name: string): number => stocks.findIndex((stock) => stock.name === name);
  const effects = (input.effects ?? []).map(({name, type, of, size, rows}, effect) => {
    const values = new Float64Array(Math.max(last, ...rows.map(({year}) => year)) - first + 1);
    for (const {year, value} of rows) values[year - first] = value;
    if (type === "deaths") groups.set(name, whole([units.length + tallies.push({effect}) - 1]));
    const slot = parameters.bind(
      size,
      `size:${name}`,
      `effects.${name}.size`,
      type === "deaths" ? "non-negative" : "any"
    );
    return {name, type, stock: stockNamed(of), size: slot, values};
  });
  const movements = (input.movement ?? []).map(({name, among, rate}) => ({
    name,
    stocks: among.map(stockNamed),
    rate: parameters.bind(rate, `rate:${name}`, `movement.${name}.rate`, "share")
  }));

  function counted(group: Group, counts: Tallied | undefined): Group {
    if (!counts) return group;
    return group.map(({unit, weight}) => {
      const known = tallies.findIndex((tally) => "unit" in tally && tally.unit === unit && tally.counts === counts);
      return {unit: units.length + (known < 0 ? tallies.push({unit, counts}) - 1 : known), weight};
    });
  }

  const observations = input.observations.map((observation): PlannedObservation => {
    const path = `observations.${observation.name}`;
    const likelihood = typeOf(observation).likelihood(observation);
    const stepsOf = (years: number[]): Int32Array => Int32Array.from(years, (year) => year - first);
    const {marking} = likelihood;
    return {
      observation,
      likelihood,
      marking: marking && {
        group: counted(occupied(marking.place, path), observation.counts),
        steps: stepsOf(marking.years)
      },
      group: counted(occupied(observation.of, path), observation.counts),
      steps: stepsOf(likelihood.years),
      settings: likelihood.settings.map(({name, value, range}) =>
        parameters.bind(value, `${name}:${observation.name}`, path, range)
      )
    };
  });

  const informed = [...targets.map(({step}) => step), ...observations.flatMap(({steps}) => [...steps])];
  const historyStep = informed.reduce((latest, step) => Math.max(latest, step), present - first);
  return {
    input,
    parameters: parameters.list,
    limits: parameters.limits,
    derived: parameters.derived,
    ...planDeviations(
      input.stocks,
      stocks.map(({processSd}) => processSd),
      first,
      parameters.layOut(stocks.length)
    ),
    lastStep: last - first,
    historyStep,
    survivalStep: Math.max(historyStep, present - first + 1),
    targetStep: Math.max(0, ...targets.map(({step}) => step)),
    stocks,
    units,
    tallies,
    groups,
    targets,
    removals,
    futureFemaleShare,
    effects,
    movements,
    observations
  };
}
