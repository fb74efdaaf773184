/** Where progress and warnings go. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  /** A passing status, which the next message replaces. An empty one clears it. */
  progress(status: string): void;
}

export const silentLog: Log = {info() {}, warn() {}, progress() {}};

/** A log gets a line of progress once it has been silent for this long. */
const QUIET_MS = 15_000;

/** Writes to standard error. Progress is one line that changes on a terminal, and a line now and then elsewhere. */
export function terminalLog(stream: NodeJS.WriteStream = process.stderr): Log {
  let shown = "";
  let lastLine = performance.now();
  function progress(status: string): void {
    if (!stream.isTTY) return status && performance.now() - lastLine >= QUIET_MS ? info(status) : undefined;
    if (status === shown) return;
    stream.write(`\r\x1b[K${printable(status).slice(0, (stream.columns || 80) - 1)}`);
    shown = status;
  }
  function info(message: string): void {
    progress("");
    stream.write(`${printable(message)}\n`);
    lastLine = performance.now();
  }
  return {info, warn: (message) => info(`warning: ${message}`), progress};
}

/** Users' text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}
