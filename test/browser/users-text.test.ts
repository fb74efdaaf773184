import {readdirSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {strFromU8, unzipSync} from "fflate";
import {expect, test} from "vitest";
import {pathSegment} from "../../src/components/paths.js";
import {smallProject} from "../site/support.js";
import {download, drawn, serve, visit} from "./support/site.js";

const CODE = "</script><script>ran=1</script><img src=x onerror=ran=1> ${ran=1} `a` \\ &amp; $$x$$ *b*";
const TITLE = `=1+1 "${CODE}"\n\n\`\`\`js\nran=1\n\`\`\`\n---`;
const [ID, SCENARIO, STOCK] = ["ø [id] ${ran=1} #1%", "../../out", "=<b>`A`"];

test("names and titles that look like code stay text in pages, paths, CSV files and Word", async () => {
  const project = smallProject({id: ID});
  const description = {
    format: 1,
    title: TITLE,
    source: CODE,
    model: "production",
    years: {first: 1950, present: 2000, last: 2010},
    sampling: {draws: 200},
    stocks: {[STOCK]: {title: CODE, r: {uniform: [0, 0.1]}, target: "@survey"}},
    catches: {"<i>": {title: CODE, of: STOCK, file: "catches.csv", columns: ["low"]}},
    observations: {"@survey": {type: "absolute", of: STOCK, year: 2000, estimate: 3000, cv: 0.2}},
    scenarios: {[SCENARIO]: {title: CODE}, "=cmd": {catches: {"<i>": {columns: ["high"]}}}}
  };
  writeFileSync(join(project.folder, "assessment.yaml"), JSON.stringify(description));
  await project.build("--previous", "data");

  const folder = join(project.dist, pathSegment(ID));
  expect(readdirSync(project.cwd).sort()).toEqual([".rorqual", "data", "dist"]);
  expect(readdirSync(join(folder, pathSegment(SCENARIO))).sort()).toEqual(["draws.arrow", "trajectories.arrow"]);
  expect(readFileSync(join(folder, "summary.csv"), "utf8")).not.toMatch(/(^|,)"?[=@]/m);
  const word = strFromU8(unzipSync(readFileSync(join(folder, "report.docx")))["word/document.xml"]);
  expect(word).toContain("&lt;/script&gt;&lt;script&gt;ran=1");
  expect(word).not.toMatch(/<(script|img|b|i)\b/);

  const base = await serve(project.dist);
  const pages = readdirSync(folder).filter((name) => name.endsWith(".html"));
  expect(pages).toEqual(expect.arrayContaining(["index.html", "report.html", "changes.html"]));
  for (const path of ["", ...pages.map((name) => `${encodeURI(pathSegment(ID))}/${name}`)]) {
    const {page, problems} = await visit(base + path);
    expect(await page.locator("main").textContent(), path).toContain(TITLE);
    expect(await page.locator("main :is(script, img)").count(), path).toBe(0);
    expect(await page.evaluate(() => "ran" in window), path).toBe(false);
    expect(await problems(), path).toEqual([]);
  }

  const {page, problems} = await visit(base);
  await page.getByRole("searchbox").fill("onerror");
  await page.locator("#observablehq-search-results a").first().click();
  await page.getByRole("combobox", {name: "Show"}).selectOption("=cmd");
  await drawn(page);
  for (const button of [page.locator("#table-results button.download"), page.locator("[data-draws-of]").first()]) {
    const {name, bytes} = await download(button);
    expect(name).not.toMatch(/[/\\]/);
    expect(bytes.toString()).toContain(`'${STOCK}`);
    expect(bytes.toString()).not.toMatch(/(^|,)"?[=@]/m);
  }
  expect(await page.evaluate(() => "ran" in window)).toBe(false);
  expect(await problems()).toEqual([]);
});
