import {setFlagsFromString} from "node:v8";

/**
 * They make V8 wait longer before it optimises a function, and inline only small ones. Node 20 optimises so eagerly that
 * a fifth of a build went on compiling, which each thread does for itself. Later versions have a cheap middle tier.
 */
export const COMPILER_FLAGS = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=1000000", "--max-inlined-bytecode-size=100"]
  : [];

/**
 * Call it before loading anything else: V8 aborts if the limit on inlining changes while it is optimising a function.
 * @returns {void}
 */
export function optimiseOnlyHotCode() {
  for (const flag of COMPILER_FLAGS) setFlagsFromString(flag);
}
