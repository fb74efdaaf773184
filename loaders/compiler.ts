import {setFlagsFromString} from "node:v8";

/**
 * Makes V8 wait longer before it optimises a function. Node 20 optimises so eagerly that a fifth of a build went on
 * compiling code that was about to finish. Later versions have a cheap middle tier, and lack this flag.
 */
export function optimiseOnlyHotCode(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");
}
