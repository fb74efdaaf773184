import {settingOf, type Stock} from "../../../engine/production/input.js";
import {SETTINGS} from "../../../engine/production/settings.js";
import type {Control, Setting} from "../terms.js";
import {ageSex} from "./age-sex.js";
import {aggregated} from "./aggregated.js";
import {depensation} from "./depensation.js";
import {processError} from "./process-error.js";
import type {DynamicsDisplay} from "./type.js";

export const DYNAMICS_DISPLAYS: DynamicsDisplay[] = [aggregated, ageSex, depensation, processError];

function dynamicsOf(stock: Stock): DynamicsDisplay[] {
  return DYNAMICS_DISPLAYS.filter(({covers}) => covers(stock));
}

/** A stock's rows in the table of priors. */
export function dynamicsSettings(stock: Stock): Setting[] {
  const declared = SETTINGS.flatMap(({name, key}) => {
    const value = settingOf(stock, name);
    return value ? [{column: `${stock.name}:${key}`, value}] : [];
  });
  return [...declared, ...dynamicsOf(stock).flatMap(({settings}) => settings?.(stock) ?? [])];
}

/** A default that is in force can be moved too, though the author never wrote it. */
export function dynamicsControls(stock: Stock): Control[] {
  const own = dynamicsOf(stock).flatMap(({controls}) => controls?.(stock) ?? []);
  const declared = SETTINGS.filter(({name, key}) => settingOf(stock, name) && !own.some(({path}) => path[0] === key));
  return [...declared.map(({label, path, default: fallback}) => ({label, path, fallback})), ...own];
}
