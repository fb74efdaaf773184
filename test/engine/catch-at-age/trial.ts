// Sound and faulty data for the checks that refit. `npx tsx test/bench/refit-checks.ts` counts the flags.
import {pointFit} from "../../../src/engine/catch-at-age/point-fit.js";
import {influence} from "../../../src/engine/catch-at-age/refits/influence.js";
import {retrospective} from "../../../src/engine/catch-at-age/refits/retrospective.js";
import {invent} from "./invented.js";

const simulated =
  (options, spoil = () => {}) =>
  (seed) => {
    const {input} = invent({...options, seed});
    spoil(input);
    return input;
  };

const drift = (years) => (year) => (years * (year - 2001)) / 9;
/** Heavy catches and vague estimates, so that the ages have a say in depletion. */
const VAGUE = {cv: 0.5, catchSize: 75, aged: 200};

export const CASES = {
  Sound: simulated({}),
  "Sound, 10 whales in a sample": simulated({aged: 10}),
  "Sound, each whale counted 3 times": simulated({aged: 20}, ({ages}) => {
    for (const sample of ages) sample.counts = sample.counts.map((count) => 3 * count);
  }),
  "Sound, vague estimates": simulated(VAGUE),
  "age50 drifts up by 2 years": simulated({shift: drift(2)}),
  "age50 drifts up by 4 years": simulated({shift: drift(4)}),
  "age50 drops by 3 years in 2008, vague estimates": simulated({...VAGUE, shift: (year) => (year >= 2008 ? -3 : 0)}),
  "Females' age50 is 2 years higher": simulated({shift: (_, sex) => (sex === "female" ? 2 : 0)}),
  "One estimate is 30% too high": simulated({}, ({stocks}) => (stocks[0].matureFemales[1].estimate *= 1.3))
};

export function findingsOf(input) {
  return pointFit(input).flatMap((fit) => [...retrospective(fit).findings, ...influence(fit).findings]);
}

const KINDS = {
  depletion: /^mohn-rho north$/,
  selectivity: /^mohn-rho selectivity:/,
  ages: /^influence ages:/,
  estimates: /^influence mature-females:/
};

/** For each kind of row, how many of the data sets have one that is flagged, and how many one that applies. */
export function countFlags(name, sets) {
  const all = Array.from({length: sets}, (_, seed) => findingsOf(CASES[name](seed)));
  const count = (pattern, verdicts) =>
    all.filter((rows) =>
      rows.some((row) => pattern.test(`${row.check} ${row.subject}`) && verdicts.includes(row.verdict))
    ).length;
  return Object.fromEntries(
    Object.entries(KINDS).map(([kind, pattern]) => [
      kind,
      {flagged: count(pattern, ["flag"]), applied: count(pattern, ["flag", "pass"])}
    ])
  );
}
