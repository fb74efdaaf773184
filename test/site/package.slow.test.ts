import {exec, execFile} from "node:child_process";
import {cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {promisify} from "node:util";
import {beforeAll, expect, test} from "vitest";
import {root, scratchFolder} from "../support/command.js";

const INSTALL_TIMEOUT = 900_000;
const INSTALL = "npm install --prefer-offline --no-audit --no-fund";

// Through a shell, because npm is a script on Windows. The settings of the npm that runs the tests are left out.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name))
);
const shell = async (command: string, cwd: string) => (await promisify(exec)(command, {cwd, env})).stdout;
const run = async (file: string, args: string[], cwd: string) => (await promisify(execFile)(file, args, {cwd})).stdout;

/** A repository of the files as they are now, committed or not, with nothing compiled. */
let repository: string;
/** Both installs go into one project, so that the second finds the dependencies in place. */
const cwd = scratchFolder();
beforeAll(async () => {
  repository = scratchFolder();
  const listed = await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], root);
  for (const path of listed.split("\0")) {
    if (path && existsSync(join(root, path))) cpSync(join(root, path), join(repository, path));
  }
  // npm installs these in its clone, and only the compiler's are used there.
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const needed = Object.entries(manifest.devDependencies).filter(([name]) => /^@types(cript)?\//.test(name));
  const devDependencies = Object.fromEntries(needed);
  writeFileSync(join(repository, "package.json"), JSON.stringify({...manifest, devDependencies}));
  const settings = ["user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false"].flatMap((s) => [
    "-c",
    s
  ]);
  for (const args of [["init"], ["add", "."], ["commit", "--message", "Copy"]]) {
    await run("git", [...settings, ...args], repository);
  }
});

async function tarball() {
  const copy = scratchFolder();
  await run("git", ["clone", repository, copy], root);
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  const name = (await shell("npm pack --silent", copy)).trim().split("\n").at(-1)!;
  rmSync(join(copy, "node_modules"));
  return join(copy, name);
}

const USE_OF_THE_API = `
import {read} from "rorqual";
const assessment = await read("data/mine");
// @ts-expect-error The types are real, and not \`any\`.
assessment.nothing;
console.log(assessment.id);
`;

test.each([
  ["a tarball", tarball],
  ["a git URL", async () => `git+${pathToFileURL(repository).href}`]
])(
  "installed from %s, init and build give a site, and the API has its types",
  async (_, source) => {
    const installed = join(cwd, "node_modules", "rorqual");
    for (const path of [installed, ...["data", "dist", ".rorqual"].map((name) => join(cwd, name))])
      rmSync(path, {recursive: true, force: true});
    writeFileSync(join(cwd, "package.json"), `{"private": true, "type": "module"}`);
    await shell(`${INSTALL} "${await source()}"`, cwd);
    const stamp = readFileSync(join(installed, "loaders", "compiled", "stamp"), "utf8");
    expect(["data", "test"].filter((name) => existsSync(join(installed, name)))).toEqual([]);

    await shell("npx --no-install rorqual init data/mine && npx --no-install rorqual build", cwd);
    for (const path of ["index.html", "mine/index.html", "mine/report.html", "mine/report.docx", "mine/summary.csv"]) {
      expect(existsSync(join(cwd, "dist", path)), path).toBe(true);
    }
    // An installed copy may be read-only, so it must not have had to compile.
    expect(readFileSync(join(installed, "loaders", "compiled", "stamp"), "utf8")).toBe(stamp);

    for (const name of ["use.ts", "use.js"]) writeFileSync(join(cwd, name), USE_OF_THE_API);
    expect(await run(process.execPath, ["use.js"], cwd)).toBe("mine\n");
    const compiler = join(root, "node_modules", "@typescript", "native", "bin", "tsc");
    await run(
      process.execPath,
      [compiler, "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "use.ts"],
      cwd
    );
    const schema = await run(process.execPath, ["--print", `require("rorqual/assessment.schema.json").type`], cwd);
    expect(schema).toBe("object\n");
  },
  INSTALL_TIMEOUT
);
