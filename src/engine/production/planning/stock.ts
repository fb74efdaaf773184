import {columnName} from "../../model.js";
import {settingOf, type Stock} from "../input.js";
import {type Biology, fixedSlot, isFixed, type Slot, valueOf} from "../plan.js";
import {type SettingName, SETTINGS} from "../settings.js";
import {planLifeHistory} from "./life-history.js";
import {exponentFor} from "./msy-level.js";
import type {Parameters} from "./parameters.js";

export function planBiology(stock: Stock, parameters: Parameters): Biology {
  const slots: Partial<Record<SettingName, Slot>> = {};
  for (const {name, key, range} of SETTINGS) {
    const value = settingOf(stock, name);
    if (value) slots[name] = parameters.bind(value, columnName(stock.name, key), `stocks.${stock.name}.${key}`, range);
  }
  const mu = (slots.mu ??= exponentOf(stock, slots, parameters));
  const life = stock.lifeHistory && planLifeHistory(stock.name, stock.lifeHistory, {...slots, mu}, parameters);
  const r = (slots.r ??= life!.r);
  const reported = SETTINGS.flatMap(({name, key}): Biology["reported"] => {
    const slot = slots[name];
    return slot && (slot === r || !isFixed(slot)) ? [[key, slot]] : [];
  });
  const depensationType = stock.depensation?.type;
  return {...slots, r, mu, depensationType, ages: life?.ages, reported: [...reported, ...(life?.reported ?? [])]};
}

/** The μ that gives a stock its MSY level. */
function exponentOf(
  {name, depensation}: Stock,
  {msyl, depensationLevel: level = fixedSlot(0)}: Partial<Record<SettingName, Slot>>,
  parameters: Parameters
): Slot {
  const compute = (records: Float64Array, row: number): number =>
    exponentFor(valueOf(msyl!, records, row), depensation?.type, valueOf(level, records, row));
  if (isFixed(msyl!) && isFixed(level)) return fixedSlot(compute(new Float64Array(), 0));
  return parameters.derive(compute, {
    cause: "invalid-value",
    subject: columnName(name, "msyl"),
    path: `stocks.${name}.msyl`
  });
}
