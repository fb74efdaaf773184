import {expect, test} from "vitest";
import {compactArrow} from "../../../loaders/write/arrow.js";
import {readArrow} from "../../../src/components/page/data.js";

const rows = [
  {scenario: "__proto__", stock: "鯨", year: 2000, estimate: 0.1},
  {scenario: "", stock: null, year: 2001, estimate: null},
  {scenario: "__proto__", stock: "B", year: null, estimate: -Infinity}
];

test("a page reads back the rows that were packed for it, with their gaps", () => {
  expect(readArrow(compactArrow(rows, "double")).objects()).toEqual(rows);
  expect(readArrow(compactArrow(rows, "single")).array("estimate")).toEqual([Math.fround(0.1), null, -Infinity]);
});

test("the same rows give the same bytes, whatever was packed before", () => {
  expect(compactArrow(rows, "double")).toEqual(compactArrow(rows, "double"));
});
