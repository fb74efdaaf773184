// Prints the table in docs/checks.md: how often the catch-at-age model's refits flag sound and faulty data.
import {CASES, countFlags} from "../engine/catch-at-age/trial.js";

const sets = Number(process.argv[2] ?? 100);
for (const name of Object.keys(CASES)) {
  const cells = Object.entries(countFlags(name, sets)).map(
    ([kind, {flagged, applied}]) => `${kind} ${flagged} of ${applied}`
  );
  console.log([name, ...cells].join(" | "));
}
