import {beforeAll, expect, test, vi} from "vitest";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {reportDocx} from "../../loaders/export/word/document.js";
import {openStore} from "../../loaders/store.js";
import {scratchFolder} from "../support/command.js";
import {all, bodyOf, wordOf, wordsOf} from "./word.js";

// Pictures are drawn by a compiled worker.
beforeAll(ensureCompiled);

const svgOf = (content: string) => `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30">${content}</svg>`;
const urlOf = (svg: string) => `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
const img = (svg: string, attributes = "") => `<img src="${urlOf(svg)}" ${attributes}>`;

test.each([
  ["no font", (words: string) => `<text y="20">${words}</text>`],
  ["a font that is not here", (words: string) => `<text y="20" style="font-family: Arial">${words}</text>`],
  ["a style sheet", (words: string) => `<style>text {font: bold 14px Times}</style><text y="20">${words}</text>`],
  [
    "an SVG inside it",
    (words: string) => `<image width="90" height="30" href="${urlOf(svgOf(`<text y="20">${words}</text>`))}"/>`
  ],
  ["HTML", (words: string) => `<foreignObject width="90" height="30"><p>${words}</p></foreignObject>`]
])("the text of an SVG file with %s is drawn, in any script that there is a font for", async (_, content) => {
  const texts = ["", "Area", "Aera", "Ж", "Ю", "鯨 fit", "捕 fit"];
  const {images} = await wordOf(texts.map((words) => img(svgOf(content(words)))).join(""));
  expect(new Set(images.map((image) => image.toString("base64"))).size).toBe(texts.length);
});

test("a character that no font has is warned of", async () => {
  const {warnings} = await wordOf(img(svgOf(`<text y="20">鯨 &#44256;</text>`), `alt="Map"`));
  expect(warnings).toEqual(['The picture "Map" has characters that are drawn as boxes in Word: 고.']);
});

test("pictures that were kept give other prose the file and the warnings of pictures drawn afresh", async () => {
  const store = openStore(scratchFolder());
  const keep = vi.spyOn(store, "keep");
  const body = (prose: string, words: string) =>
    bodyOf(`<p>${prose}</p>${img(svgOf(`<text y="20">${words} &#44256;</text>`))}`);
  await reportDocx("T", body("Before", "Area"), store);
  for (const [words, drawings] of [
    ["Area", 1],
    ["Aera", 2]
  ] as const) {
    expect(await reportDocx("T", body("After", words), store)).toEqual(await reportDocx("T", body("After", words)));
    expect(keep).toHaveBeenCalledTimes(drawings);
  }
});

test("each picture has its own id, and the size that it states or is given", async () => {
  const {images} = await wordOf(`<svg width="48" height="8"></svg>`);
  const png = `<img src="data:image/png;base64,${images[0].toString("base64")}">`;
  const word = await wordOf(`<svg viewBox="0 0 50 20"></svg>${img(svgOf(""), `style="width: 1.875in"`)}${png}`);
  const sizes = all(word.document, "wp:extent").map((e) =>
    ["cx", "cy"].map((name) => Number(e.getAttribute(name)) / 9525)
  );
  expect(sizes).toEqual([
    [50, 20],
    [180, 60],
    [96, 16]
  ]);
  expect(all(word.document, "wp:docPr").map((element) => element.getAttribute("id"))).toEqual(["1", "2", "3"]);
  expect(word.images).toContainEqual(images[0]);
});

test("a picture that cannot be drawn leaves a note and a warning, and the others are kept", async () => {
  const {document, images, warnings} = await wordOf(
    `<p><svg width="9" height="9" editor:name="a" role="img" aria-label="Map"></svg>
    <img alt="Fluke" src="data:image/webp;base64,AAAA"><svg width="30" height="10"></svg></p>`
  );
  expect(wordsOf(document).match(/\[A picture that Word cannot show[^\]]*/g)).toHaveLength(2);
  expect(warnings).toEqual([
    expect.stringMatching(/"Fluke".*Save it as PNG/),
    expect.stringMatching(/"Map" cannot be drawn/)
  ]);
  expect(images).toHaveLength(1);
});
