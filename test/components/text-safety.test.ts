import * as fc from "fast-check";
import {expect, it} from "vitest";
import {toCsv} from "../../src/components/csv.js";
import {pathSegment} from "../../src/components/paths.js";

it("a CSV keeps numbers whole, and turns formulas into text", () => {
  const rows = [-0.1234567890123456, "=1+1", "+cmd", "@a", " -x", "-5", 'a,"b"', null].map((value) => ({
    "=head": value
  }));
  expect(toCsv(rows)).toBe(`'=head\n-0.1234567890123456\n'=1+1\n'+cmd\n'@a\n' -x\n-5\n"a,""b"""\n\n`);
});

it("ordinary names are their own paths", () => {
  const names = ["stock-g", "A01_1", "C2+3", "x0.6", "Müller"];
  expect(names.map(pathSegment)).toEqual(names);
});

it("any other name becomes one harmless segment of its own", async () => {
  const piece = fc.constantFrom(".", "/", "\\", "~", "2e", "a", " ", "_", "con", "index.html", "${x}", "[", "=", "🐋");
  const name = fc.array(piece, {minLength: 1, maxLength: 4}).map((pieces) => pieces.join(""));
  await fc.assert(
    fc.property(name, (text) => {
      const segment = pathSegment(text);
      expect(segment).toMatch(/^[\w~+-]([\w~.+-]*[\w~+-])?$/);
      expect(segment).not.toMatch(/^con$|\.html$/);
      expect(decodeURIComponent(segment.replaceAll("~", "%"))).toBe(text);
    }),
    {seed: 1, numRuns: 2000}
  );
});
