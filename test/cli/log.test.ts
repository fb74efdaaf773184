import {expect, it, vi} from "vitest";
import {terminalLog} from "../../loaders/log.js";

function written(isTTY: boolean, silence = 0) {
  let text = "";
  const log = terminalLog({
    isTTY,
    columns: 80,
    write: (more: string) => (text += more)
  } as unknown as NodeJS.WriteStream);
  const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now() + silence);
  log.progress("Fitting: 50%");
  log.progress("Fitting: 50%");
  clock.mockRestore();
  log.warn("a \x1b[2J title");
  return text;
}

it("shows passing progress only on a terminal, and clears it before a message", () => {
  expect(written(true)).toBe("\r\x1b[KFitting: 50%\r\x1b[Kwarning: a \uFFFD[2J title\n");
  expect(written(false)).toBe("warning: a \uFFFD[2J title\n");
});

it("writes a line of progress to a log that has long been silent", () => {
  expect(written(false, 20_000)).toBe("Fitting: 50%\nwarning: a \uFFFD[2J title\n");
});
