import {spawn} from "node:child_process";
import {once} from "node:events";
import {existsSync, readFileSync, renameSync, writeFileSync} from "node:fs";
import {get} from "node:http";
import {join} from "node:path";
import {expect, onTestFinished, test} from "vitest";
import {smallProject} from "../site/support.js";
import {bin, rorqual} from "../support/command.js";
import {drawn, visit} from "./support/site.js";

const NOTEBOOK = `---
bibliography: ../../shared.bib
---
Opening words [@a].

\${exhibit("trajectories")}

## Findings

\${html\`<div>A cell on its own</div>\`}

The catch was \${d3.sum(await FileAttachment("catches.csv").csv(), (d) => d.low)}, and K is \${estimate("A:K")}.

With high catches it is \${estimate("A:K", {scenario: "high"})}.

\`\`\`js
import {word} from "./word.js";
const share = view(Inputs.range([0, Math.sign(result("A:K").estimate)], {label: "Share", value: 0.5}));
\`\`\`

The share is \${share} \${word} \${await FileAttachment("made.txt").text()}.

\${exhibit("results")}

\`\`\`js
figure(Plot.dot(await draws(), {x: "A:r", y: "A:K"}).plot(), {caption: "Mine.", id: "mine"})
\`\`\`

\${exhibit("checks")}
`;

/** A scenario that would take minutes to fit. */
const ENDLESS = "  endless:\n    sampling: {method: sir, initial: 100000000}\n";

test("a preview follows each kind of edit, and the page is never loaded again", async () => {
  const project = smallProject({notebook: NOTEBOOK});
  const write = (name: string, text: string) => writeFileSync(join(project.folder, name), text);
  const cite = (author: string) =>
    write("../../shared.bib", `@book{a, author = {${author}}, title = {T}, year = 2000}`);
  cite("Adler");
  write("word.js", `export const word = "of";`);
  write("made.txt.js", `process.stdout.write("all");`);
  const child = spawn(process.execPath, [bin, "preview", "--port", "0"], {cwd: project.cwd});
  onTestFinished(() => void child.kill());
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  const [base] = /http:\S+/.exec(String(await once(child.stdout, "data")))!;
  const {hostname, port} = new URL(base);
  expect(hostname).toBe("127.0.0.1");

  const {page, problems} = await visit(`${base}small/?scenario=high`);
  const shown = (text: string | RegExp) => page.locator("main p").filter({hasText: text}).textContent();
  async function settled() {
    await page.locator("#preview-status").waitFor({state: "hidden"});
    await drawn(page);
  }
  const first = [await shown("The catch was 4480,"), await shown(/high catches it is \d/)];
  await settled();
  let loads = 0;
  page.on("load", () => ++loads);
  await page.getByRole("spinbutton", {name: "Share"}).fill("0.25");
  await page.locator("h2#findings").evaluate((heading) => scrollBy(0, heading.getBoundingClientRect().top - 100));
  const results = page.locator("#table-results");
  const place = async () => (await page.getByText("A cell on its own", {exact: true}).boundingBox())!.y;
  const top = await place();
  async function expectSameState() {
    await settled();
    await shown("The share is 0.25");
    expect(await page.getByRole("combobox", {name: "Show"}).inputValue()).toBe("high");
    expect(Math.abs((await place()) - top)).toBeLessThan(3);
    expect([loads, await results.locator(".download").count()]).toEqual([0, 1]);
  }

  // Prose, a heading and a new figure, all above the reader's place.
  project.edit("report.md", "Opening words", '${exhibit("catches")}\n\nNew opening words');
  project.edit("report.md", "## Findings", "## Results");
  await shown("New opening words");
  await page.locator("#observablehq-sidebar").getByRole("link", {name: "Results"}).waitFor();
  await expectSameState();
  expect(await page.locator("#figure-mine .exhibit-label").textContent()).toBe("Figure 3.");

  write("word.js", `export const word = "among";`);
  write("made.txt.js", `process.stdout.write("many");`);
  await shown("The share is 0.25 among many.");
  cite("Baker");
  await shown(/New opening words \(Baker/);

  // As editors do, a new file takes the old one's place. The base case shows while the other fits go on.
  const table = join(project.folder, "catches.csv");
  writeFileSync(`${table}.tmp`, readFileSync(table, "utf8").replace("1954,900,1350", "1954,1900,2350"));
  project.edit("assessment.yaml", "  high:", `${ENDLESS}  high:`);
  renameSync(`${table}.tmp`, table);
  expect((await shown("The catch was 5480,"))!.split("K is")[1]).not.toBe(first[0]!.split("K is")[1]);
  expect(await shown("With high catches")).toContain("Waiting for the fits");
  await results.locator(".exhibit-body", {hasText: "Waiting for the fits"}).waitFor();
  expect(await page.locator("#table-checks tbody").count()).toBe(0);
  await page.getByRole("combobox", {name: "Show"}).selectOption("low");
  await results.locator("tbody").first().waitFor();
  await page.getByRole("combobox", {name: "Show"}).selectOption("high");
  project.edit("report.md", "New opening", "Newer opening");
  await shown("Newer opening words");
  expect(await page.locator("#preview-status").textContent()).toContain(
    "The other scenarios and the checks are to come"
  );

  // The slow fit is no longer wanted.
  project.edit("assessment.yaml", ENDLESS, "");
  expect(await shown(/high catches it is \d/)).not.toBe(first[1]);
  await expectSameState();
  await results.locator("tbody").first().waitFor();
  expect(await problems()).toEqual([]);

  project.edit("catches.csv", "1954,1900", "1954,<b>");
  await page
    .getByRole("alert")
    .filter({hasText: /catches\.csv:5: .*<b>/})
    .waitFor();
  expect(await page.locator("html.preview-outdated main").count()).toBe(1);
  expect(await (await page.request.get(`${base}small/`)).text()).toMatch(/The site cannot be built[^]*catches\.csv:5/);
  project.edit("catches.csv", "1954,<b>,2350", "1954,900,1350");
  project.edit("report.md", 'exhibit("results")', 'exhibit("resluts")');
  await page
    .getByRole("alert")
    .filter({hasText: /report\.md:\d+: .*"resluts"/})
    .waitFor();
  project.edit("report.md", 'exhibit("resluts")', 'exhibit("results")');
  expect(await shown("The catch was 4480,")).toBe(first[0]);
  await expectSameState();
  expect(await page.locator("#preview-fault:visible, .preview-outdated").count()).toBe(0);
  expect(said).toMatch(/Refitted small\/low[^]*The preview is up to date/);

  const csv = await page.request.get(`${base}small/summary.csv`);
  const K = Number(/^low,A,K,([^,]+)/m.exec(await csv.text())![1]);
  expect(first[0]).toContain(`K is ${Math.round(K).toLocaleString("en")}.`);
  expect(existsSync(project.dist)).toBe(false);
  const [response] = await once(get({host: hostname, port, headers: {host: "other.example"}}), "response");
  expect(response.resume().statusCode).toBe(403);
  const second = await rorqual(["preview", "--port", port], project);
  expect([second.status, second.stderr]).toEqual([1, `Port ${port} is in use. Choose another with --port.\n`]);
});

test("a folder that is not there is refused", async () => {
  const {status, stderr} = await rorqual(["preview", "nowhere"]);
  expect(status).toBe(2);
  expect(stderr).toContain("nowhere: There is no such folder.");
});
