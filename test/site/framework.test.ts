import {mkdirSync, readFileSync, utimesSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {afterEach, expect, test, vi} from "vitest";
import {mendPage, openFramework} from "../../loaders/site/framework.js";
import {scratchFolder} from "../support/command.js";
import {snapshot} from "./support.js";

afterEach(() => vi.unstubAllGlobals());

async function buildPage(markdown: string, time = new Date()) {
  const [root, output] = [join(scratchFolder(), "src"), join(scratchFolder(), "site")];
  mkdirSync(root);
  for (const [name, text] of Object.entries({"index.md": markdown, "style.css": "", "data.json": "1"})) {
    writeFileSync(join(root, name), text);
    utimesSync(join(root, name), time, time);
  }
  await (await openFramework(root, output)).build([]);
  return output;
}

test("Framework builds with no request, names no other host, and ignores file times", async () => {
  const fetch = vi.fn();
  vi.stubGlobal("fetch", fetch);
  const markdown = "${FileAttachment('data.json').json()}";
  const output = await buildPage(markdown, new Date(2001, 0));
  expect(fetch).not.toHaveBeenCalled();
  const html = readFileSync(join(output, "index.html"), "utf8");
  expect(html).not.toMatch(/https?:/);
  expect(snapshot(await buildPage(markdown, new Date(2002, 0)))).toEqual(snapshot(output));

  const mended = mendPage(html, {head: "<meta name=added>", navigation: "<ol id=added></ol>"});
  expect(mended).toMatch(/<html lang="en">[^]*<meta name=added>[^]*<\/head>[^]*<ol id=added><\/ol>\s*<\/nav>/);
  expect(mended).not.toContain("maximum-scale");
});

test("a page that would download a library fails the build", async () => {
  const fetch = vi.fn();
  vi.stubGlobal("fetch", fetch);
  vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
  await expect(buildPage("${d3.version}")).rejects.toThrow("a build uses no network");
  expect(fetch).not.toHaveBeenCalled();
});

test("a shell that has changed is noticed", () => {
  expect(() => mendPage("<html></html>", {head: "", navigation: ""})).toThrow("no longer matches");
});
