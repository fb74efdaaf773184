import type {Effect, Observation} from "../../../../src/engine/production/input.js";
import {settingName} from "../../settings.js";
import {tablesOpenedIn} from "../../tables/open.js";
import {yearReader} from "../../tables/rows.js";
import {quote, runsOf} from "../../wording.js";
import type {Scope} from "../scope.js";
import {endsOf} from "../values.js";

/** What an observation asks of the effect whose deaths it is of. A type that cannot count deaths has no `years`. */
export function checkObservationOfEffect(
  scope: Scope,
  observation: Observation,
  effect: Effect,
  years?: number[]
): void {
  const {context} = scope;
  const path = ["observations", observation.name];
  const refuse = (reason: string, mend: string) => context.refuse([...path, "of"], effect.name, reason, mend);
  if (effect.type !== "deaths")
    return refuse("an effect on capacity, which has no deaths to count", `Observe ${quote(effect.of)}.`);
  if (!years) {
    const mend = `Observe ${quote(effect.of)}, or count the deaths with the type absolute, index or sightings.`;
    return refuse(`an effect, which an observation of type ${observation.type} cannot be of`, mend);
  }
  if (observation.counts) return context.forbid(observation, path, ["counts"], "to the deaths by an effect");
  if (endsOf(scope, effect.size)?.[1] === 0) {
    return refuse(
      "whose size is 0, so that it has no deaths to count",
      `Remove the observation; in a scenario, write "${observation.name}: null".`
    );
  }
  const active = effect.rows.filter(({value}) => value > 0).map(({year}) => year);
  const table = tablesOpenedIn(context).find((table) => settingName(table.path) === settingName(path));
  for (const year of new Set(years.filter((year) => !active.includes(year)))) {
    const problem = `${settingName(path)} counts deaths in ${year}, when ${settingName(["effects", effect.name])} kills none.`;
    const mend = `Leave that year out, or give the effect a value then.${active.length ? ` It acts in ${runsOf(active)}.` : ""}`;
    if (!table) context.fault([...path, "year"], problem, mend);
    else table.fault(table.rows.find((row) => yearReader(table)(row) === year)!.line, problem, mend);
  }
}
