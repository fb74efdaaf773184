import {availableParallelism} from "node:os";
import type {Tinypool} from "tinypool";
import {compiledUrl} from "../package.js";

declare const COMPILED_ENGINE_HASH: string | undefined;

/** More threads than this cost memory and save little, as one slow fit then sets the time. */
const MOST_DEFAULT_WORKERS = 8;

/** The threads that fits run on. They outlive any one fit, since V8 takes seconds to warm to the engine. */
export interface Threads {
  /** Starts them if need be. There are none when one is enough, or when the code is not compiled. */
  pool(): Promise<Tinypool> | undefined;
  /** Frees their memory. They start again if they are needed. */
  stop(): Promise<void>;
}

export function defaultWorkers(): number {
  return Math.min(availableParallelism(), MOST_DEFAULT_WORKERS);
}

/** `evenOne` is for a caller that must stay free while a fit runs. */
export function fitThreads(count: number = defaultWorkers(), {evenOne = false} = {}): Threads {
  let pool: Promise<Tinypool> | undefined;

  async function start(): Promise<Tinypool> {
    const {Tinypool} = await import("tinypool");
    return new Tinypool({filename: compiledUrl("worker"), minThreads: count, maxThreads: count});
  }

  return {
    pool: () => ((count > 1 || evenOne) && typeof COMPILED_ENGINE_HASH === "string" ? (pool ??= start()) : undefined),
    async stop() {
      const running = pool;
      pool = undefined;
      await (await running)?.destroy();
    }
  };
}
