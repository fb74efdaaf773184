import {InputError} from "../errors.js";

/** Like Promise.all, but it waits for all, so that every fault is listed together. */
export async function allOrFaults<T extends readonly unknown[] | []>(
  promises: T
): Promise<{-readonly [P in keyof T]: Awaited<T[P]>}> {
  const settled: PromiseSettledResult<unknown>[] = await Promise.allSettled([...promises]);
  const faults = settled.flatMap((s) =>
    s.status === "rejected" && s.reason instanceof InputError ? s.reason.faults : []
  );
  if (faults.length > 0) throw new InputError(faults);
  return Promise.all(promises);
}
