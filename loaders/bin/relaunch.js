import {spawn} from "node:child_process";
import {COMPILER_FLAGS} from "./compiler.js";

const SIGNALS = /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]);

/**
 * Starts this command again with the compiler's flags, and ends as that ends. It is false if there is no need, or if
 * Node was given options of the caller's own, such as a debugger's.
 * @returns {boolean}
 */
export function relaunched() {
  if (COMPILER_FLAGS.length === 0) return false;
  if (process.execArgv.join() === COMPILER_FLAGS.join()) {
    // This is the second start. A first that is killed outright can pass no signal on, but its channel closes.
    process.on("disconnect", () => process.exit(1)).channel?.unref();
  }
  if (process.execArgv.length > 0) return false;
  const child = spawn(process.execPath, [...COMPILER_FLAGS, ...process.argv.slice(1)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"]
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("exit", (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exitCode = status ?? 1;
  });
  return true;
}
