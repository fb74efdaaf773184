import {LIMITS} from "./limits.js";
import {quote} from "./wording.js";

/** A name may be any text but these few. */
export function keyObjection(key: string): [problem: string, mend: string] | undefined {
  if (key.trim() === "") return ["A name is blank.", "Give it a name."];
  if (key.length > LIMITS.nameLength) {
    return [
      `The name ${quote(key)} is over the limit of ${LIMITS.nameLength} characters.`,
      "Shorten it, and use title."
    ];
  }
  // JavaScript objects cannot hold it as an ordinary key.
  if (key === "__proto__") return [`${quote(key)} cannot be a name.`, "Choose another."];
  return undefined;
}
