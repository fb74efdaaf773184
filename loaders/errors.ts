/** One thing that is wrong with the user's input. */
export interface Fault {
  /** As the user would type it. */
  file: string;
  line?: number;
  /** What is wrong, quoting the value. */
  problem: string;
  mend: string;
}

export function describeFault({file, line, problem, mend}: Fault): string {
  return `${file}${line === undefined ? "" : `:${line}`}: ${problem} ${mend}`;
}

/** Bad input or usage, which ends the command with status 2. */
export class InputError extends Error {
  override name = "InputError";
  constructor(readonly faults: Fault[]) {
    super(faults.map(describeFault).join("\n"));
  }
}

/** A failure that is understood, so it is told without a stack trace. It ends the command with status 1. */
export class Failure extends Error {
  override name = "Failure";
}

/** It goes by the words, which survive in any error that quotes another. A lack of file watchers has the same code. */
export function isFullDisk(error: unknown): boolean {
  return error instanceof Error && /ENOSPC: no space left|EDQUOT|system error -122\b/i.test(error.message);
}

export function fullDisk(folder?: string, otherwise?: string): Failure {
  const disk = folder === undefined ? "The disk" : `The disk that holds ${folder}`;
  return new Failure(`${disk} is full. Free some space there${otherwise ? `, or ${otherwise}` : ""}.`);
}

/** Runs a task, and names its folder if the disk fills: the system's own error for a write names no path. */
export async function writingIn<T>(folder: string, otherwise: string | undefined, task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    throw isFullDisk(error) ? fullDisk(folder, otherwise) : error;
  }
}

/** A failure that is understood is told by its message, as is a system error. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (isFullDisk(error)) return fullDisk((error as NodeJS.ErrnoException).path).message;
  return error instanceof InputError || error instanceof Failure || "syscall" in error
    ? error.message
    : `${error.stack}`;
}

/** Says what went wrong, and returns the exit status for it. */
export function tellFailure(error: unknown, log: {info(message: string): void}): number {
  log.info(describeFailure(error));
  return error instanceof InputError ? 2 : 1;
}

/** Like Promise.all, but it waits for all, so that every fault is listed once and in order, whichever ends first. */
export async function allOrFaults<T extends readonly unknown[] | []>(
  promises: T
): Promise<{-readonly [P in keyof T]: Awaited<T[P]>}> {
  const settled: PromiseSettledResult<unknown>[] = await Promise.allSettled([...promises]);
  const faults = settled.flatMap((outcome) =>
    outcome.status === "rejected" && outcome.reason instanceof InputError ? outcome.reason.faults : []
  );
  if (faults.length > 0)
    throw new InputError([...new Map(faults.map((fault) => [describeFault(fault), fault])).values()]);
  return Promise.all(promises);
}
