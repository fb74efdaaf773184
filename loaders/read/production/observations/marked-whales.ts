// Whether the whales of a table of recaptures can have got from where they were marked to where they were seen.
import type {Value} from "../../../../src/engine/prior.js";
import type {ProductionInput, RecapturesObservation} from "../../../../src/engine/production/input.js";
import {type Path, settingName} from "../../settings.js";
import {listOf, quote, runsOf} from "../../wording.js";
import type {Scope} from "../scope.js";
import {endsOf} from "../values.js";

export function checkMarkedWhales(
  scope: Scope,
  path: Path,
  observation: RecapturesObservation,
  input: ProductionInput
): void {
  const {context} = scope;
  const {of, markedIn, rows} = observation;
  const canBeAboveZero = (value: Value): boolean => (endsOf(scope, value)?.[1] ?? 1) > 0;
  const membersOf = (place: string) => input.pools.find(({name}) => name === place)?.members;
  /** Parts, and undivided stocks. */
  const unitsIn = (place: string): string[] => {
    const parts = input.stocks.find(({name}) => name === place)?.parts ?? [];
    const members = membersOf(place)?.filter(({weight}) => canBeAboveZero(weight));
    return members?.flatMap(({of}) => unitsIn(of)) ?? (parts.length ? parts.map(({name}) => name) : [place]);
  };
  const [marked, seen] = [markedIn ?? of, of].map(unitsIn);
  const movements = (input.movement ?? []).filter(({among}) => among.some((stock) => seen.includes(stock)));
  warnOfDeaths(scope, path, observation, input, new Set([...marked, ...seen]));

  if (markedIn === undefined) {
    if (!movements.length || context.isDoubtful([...path, "marked_in"])) return;
    const problem = `${settingName(path)} takes marked whales to stay in ${quote(of)}, but they move in ${settingName(["movement", movements[0].name])}.`;
    return context.fault(path, problem, `Say where they were marked, as in "marked_in: ${of}".`);
  }
  for (const place of new Set([markedIn, of])) {
    for (const {of: member, weight} of membersOf(place) ?? []) {
      const [low, high] = endsOf(scope, weight) ?? [0, 0];
      if (low < 1 || high <= 1) continue;
      const at = ["pools", place, member];
      const problem = `${settingName(at)} is above 1, but ${settingName(path)} takes it as a whale's chance of being there.`;
      context.fault(at, problem, "Give a weight from 0 to 1, or give the recaptures a pool of their own.");
    }
  }
  const arriving = movements.flatMap(({among, rate}) => (canBeAboveZero(rate) ? among : []));
  const canMeet = marked.some((unit) => seen.includes(unit) || arriving.includes(unit));
  if (canMeet || rows.every(({count}) => count === 0) || context.faults.length) return;
  const problem = `${settingName(path)} has whales of ${quote(markedIn)} that were seen in ${quote(of)}, but in this model none can get there.`;
  const mend = `Add a movement, or make the grounds pools that share a stock. Or leave it out; in a scenario, write "${observation.name}: null".`;
  context.fault([...path, "marked_in"], problem, mend);
}

function warnOfDeaths(
  scope: Scope,
  path: Path,
  {captures, examined = captures, rows}: RecapturesObservation,
  {effects = []}: ProductionInput,
  units: Set<string>
): void {
  const hasAny = (counts: typeof captures, year: number) => counts.some((each) => each.year === year && each.count > 0);
  const cells = rows.filter(({released, year}) => hasAny(captures, released) && hasAny(examined, year));
  const stocks = [...units].flatMap((unit) => scope.stocksOf.get(unit) ?? []);
  const overlaps = effects
    .filter(({type, of, size}) => type === "deaths" && stocks.includes(of) && endsOf(scope, size)?.[1] !== 0)
    .flatMap(({name, rows}) => {
      const deadly = rows.filter(
        ({year, value}) => value > 0 && cells.some((cell) => cell.released <= year && year < cell.year)
      );
      return deadly.length ? `${quote(name)} in ${runsOf(deadly.map(({year}) => year))}` : [];
    });
  if (!overlaps.length) return;
  const problem = `The mortality of ${settingName(path)} leaves out the deaths by ${listOf(overlaps)}, between marking and recapture, so abundance will come out too high.`;
  scope.context.warn(
    [...path, "mortality"],
    problem,
    "Raise it to cover them, or write NA in the cells that span those years."
  );
}
