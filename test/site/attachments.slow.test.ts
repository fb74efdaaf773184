import {mkdirSync, readFileSync, realpathSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {fileURLToPath, pathToFileURL} from "node:url";
import {parseHTML} from "linkedom";
import {beforeAll, expect, test} from "vitest";
import {interpretersWith, putInEnvironment} from "../../loaders/site/places.js";
import {reportOf} from "../../loaders/site/reports.js";
import {stageRoot} from "../../loaders/site/root.js";
import {openSite} from "../../loaders/site/site.js";
import {scratchFolder} from "../support/command.js";
import {smallProject, snapshot} from "./support.js";

const picture = (text: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><desc>${text}</desc></svg>`;
const entry = (author: string) => `@book{a, author = {${author}}, title = {Whales}, year = 2000}`;
const PICTURES = ["catch+effort, 1950=1960 & @after.svg", "fig[a] #2 at 100%.svg", "a~23b.svg", "dist/鯨.svg"];
const LINKED = ["model.js", "model.ts", "notes.md", "old/index.html", "LICENSE", "where.json.js", "a&b #1.txt"];
const address = (name: string) => name.split("/").map(encodeURIComponent).join("/");

const FILES = {
  ...Object.fromEntries(LINKED.map((name) => [name, `// As written: ${name}`])),
  ...Object.fromEntries(PICTURES.map((name) => [name, picture(name.replace("&", "and"))])),
  "model.js": `import {FileAttachment} from "observablehq:stdlib";
    export {word} from "./lib/word.js";
    export const counts = FileAttachment("counts 100%.csv").csv(), summary = FileAttachment("summary.csv").csv();`,
  "lib/word.ts": `export const word: string = "rows";`,
  "counts 100%.csv": "n\n1\n2\n",
  "where.json.js": "console.log(JSON.stringify(process.argv[1]));",
  "unused.txt": "Not for readers",
  "../../shared.bib": entry("Adler"),
  "../../shared.md": "Flown in spring."
};

const NOTEBOOK = `---
bibliography: ../../shared.bib
---
${PICTURES.map((name) => `![A picture](${address(name)})`).join("\n\n")}

${LINKED.map((name) => `[file ${name}](${address(name)})`).join(", ")} [@a].

\`\`\`js
import {counts, summary, word} from "./model.js";
display(html\`<p>\${(await counts).length} \${word}, and \${(await summary)[0].scenario}</p>\`);
\`\`\`

The loader is \`at\` \${await FileAttachment("where.json").json()}.

{{< include ../../shared.md >}}

\${exhibit("results")}
`;

const project = smallProject({notebook: NOTEBOOK});
const published = (path: string) => readFileSync(join(project.dist, "small", path), "utf8");
const fetched = (url: string) =>
  readFileSync(fileURLToPath(new URL(url, pathToFileURL(join(project.dist, "small/")))), "utf8");

beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(project.folder, name)), {recursive: true});
    writeFileSync(join(project.folder, name), text);
  }
  await project.build();
});

test("pictures and links of any name lead to their files as written, and no other file is published", () => {
  const main = parseHTML(published("index.html")).document.querySelector("main")!;
  expect([...main.querySelectorAll("img")].map((img) => fetched(img.getAttribute("src")!))).toEqual(
    PICTURES.map((name) => FILES[name])
  );
  const links = [...main.querySelectorAll("a")].filter((a) => a.textContent.startsWith("file "));
  expect(links.map((a) => fetched(a.getAttribute("href")!))).toEqual(LINKED.map((name) => FILES[name]));
  expect(Object.keys(snapshot(project.dist)).filter((path) => /unused|notes\.html|small\.zip/.test(path))).toEqual([]);
});

test("a module attaches files and results, and a loader runs from its real path", () => {
  expect(published("report.html")).toContain("2 rows, and low");
  expect(published("report.html")).toContain(join(realpathSync(project.folder), "where.json.js"));
  const module = /"([^"]+\/model\.\w+\.js)"/.exec(published("index.html"))![1];
  const [, counts] = /"path":"([^"]+counts[^"]+)"/.exec(fetched(module))!;
  expect(fetched(`${dirname(module)}/${counts}`)).toBe(FILES["counts 100%.csv"]);
});

test("a bibliography and an included file outside the data, and a picture in a folder named dist, are followed", async () => {
  const places = {
    data: join(project.cwd, "data"),
    cache: join(project.cwd, ".rorqual", "cache"),
    root: stageRoot(scratchFolder(), "src"),
    interpreters: interpretersWith()
  };
  putInEnvironment(places);
  const reads = new Set<string>();
  async function html() {
    const site = await openSite(places, {reads});
    return (await reportOf(site, site.assessments[0])).html;
  }
  expect(await html()).toContain("Adler");
  expect(reads).toContain(join(project.cwd, "shared.bib"));
  writeFileSync(join(project.cwd, "shared.bib"), entry("Baker"));
  expect(await html()).toContain("Baker");
  expect(reads).toContain(join(project.cwd, "shared.md"));
  writeFileSync(join(project.cwd, "shared.md"), "Flown in autumn.");
  expect(await html()).toContain("Flown in autumn.");
  writeFileSync(join(project.folder, PICTURES[3]), picture("new"));
  expect(await html()).toContain(btoa(picture("new")));
});
