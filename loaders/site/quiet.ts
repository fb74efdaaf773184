/** Framework tells the console of every library, request and socket. Returns a function that lets it again. */
export function silenceFramework(): () => void {
  const {log, warn, error} = console;
  const {write} = process.stdout;
  console.log = console.warn = console.error = () => {};
  process.stdout.write = () => true;
  return () => {
    Object.assign(console, {log, warn, error});
    process.stdout.write = write;
  };
}

/** In place of Framework's account of each file. */
export const SILENT_EFFECTS = {logger: {log: ignore, warn: ignore, error: ignore}, output: {write: ignore}};

function ignore(): void {}
