import {execFileSync} from "node:child_process";
import {existsSync} from "node:fs";
import {createRequire} from "node:module";
import {delimiter, dirname, join} from "node:path";
import {chromium} from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];

function onPath(command: string) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, command))
    .find(existsSync);
}

function findChromium() {
  const windows = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap((name) => process.env[name] ?? []);
  return [
    ...COMMANDS.map(onPath),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    ...windows.map((folder) => join(folder, "Google", "Chrome", "Application", "chrome.exe")),
    chromium.executablePath()
  ].find((path) => path && existsSync(path));
}

function installWithApt() {
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "--non-interactive"];
  for (const args of [["update"], ["install", "--yes", "--no-install-recommends", "chromium", "fonts-liberation"]]) {
    const [command, ...rest] = [...asRoot, "apt-get", ...args];
    execFileSync(command, rest, {stdio: "inherit", env: {...process.env, DEBIAN_FRONTEND: "noninteractive"}});
  }
}

function installWithPlaywright() {
  const folder = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
  execFileSync(process.execPath, [join(folder, "cli.js"), "install", "chromium"], {stdio: "inherit"});
}

/** The path of a Chrome or Chromium, which is installed if there is none. It throws, so that no test is skipped. */
export function ensureChromium(): string {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_PATH is ${chosen}, where there is no file.`);
  let found = chosen || findChromium();
  const failures: string[] = [];
  for (const install of [...(onPath("apt-get") ? [installWithApt] : []), installWithPlaywright]) {
    if (found) break;
    console.warn("The browser tests need Chrome or Chromium, so Chromium is being installed.");
    try {
      install();
    } catch (error) {
      failures.push(String(error));
    }
    found = findChromium();
  }
  if (found) return found;
  throw new Error(`Install Chrome or Chromium, or set CHROME_PATH to one.\n${failures.join("\n")}`);
}
