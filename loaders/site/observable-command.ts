// What the config does when it is loaded by `observable build`, `observable preview` or any other program.
import {existsSync, mkdirSync, rmSync, utimesSync, writeFileSync} from "node:fs";
import {basename, join, resolve, sep} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {parseArgs} from "node:util";
import {setCurrentDate} from "@observablehq/framework/dist/config.js";
import {ensureCompiled} from "../bin/compile.js";
import {tellFailure} from "../errors.js";
import {terminalLog} from "../log.js";
import {workOffline} from "./offline.js";
import {MANIFEST, manifestOf, readSite} from "./ownership.js";
import {bundlePageModules} from "./page-bundles.js";
import {folderOf, interpretersWith, placesFromEnvironment, putInEnvironment} from "./places.js";
import {CONFIG_FILES} from "./project.js";
import {forgetOutputs, isPackageSources, stageRoot} from "./root.js";
import {type Settings, siteSettings} from "./settings.js";
import {openSite, type Site} from "./site.js";
import {watcher} from "./watch.js";

const POLL_MS = 300;

/** Framework's preview serves a data loader's output only under `/_file/`. */
const PREVIEW_LINKS = `<meta name="downloads" content="/_file"><script>addEventListener("click", ({target}) => {
  const link = target.closest("a[rel=external]");
  if (link && /(\\/report\\.html|\\.(?!html)\\w+)$/.test(link.pathname) && !link.pathname.startsWith("/_file/")) link.pathname = "/_file" + link.pathname;
}, true);</script>`;

/** Framework loads the config again whenever it is touched, but a preview keeps these for its whole life. */
const state: {watching?: Set<string>; last?: Settings} = ((globalThis as Record<symbol, object>)[
  Symbol.for("rorqual")
] ??= {});

export async function prepareForObservable(own: Settings): Promise<Settings> {
  const command = frameworkCommand();
  // It only wants to know where the project's own pages are.
  if (command === "convert") return own;
  const isPreview = command === "preview";
  const sources = own.root ?? "src";
  const {data, previous, cache} = placesFromEnvironment();
  try {
    await ensureCompiled();
    const isInPlace = isPackageSources(sources) && command !== "build";
    const root = isInPlace ? sources : freshRoot(sources, isPreview && Boolean(state.watching));
    if (command === "build") await bundlePageModules(root);
    const places = {
      data,
      previous,
      cache,
      showsDrafts: isPreview,
      root,
      interpreters: interpretersWith(own.interpreters)
    };
    forgetOutputs(root, {keepLibraries: Boolean(state.watching)});
    putInEnvironment(places);
    const site = await openSite(places);
    await workOffline(root, site.store);
    if (isPreview) await watchAll(site, root === sources ? [] : [sources]);
    // Pages embed their files' times.
    if (!isPreview) setCurrentDate(new Date(0));
    if (command === "build") claimOutput(String(own.output ?? "dist"));
    return (state.last = siteSettings(site, own, isPreview ? PREVIEW_LINKS : ""));
  } catch (error) {
    delete process.env.RORQUAL_INPUT;
    const status = tellFailure(error, terminalLog());
    // The outputs are gone, so the preview's loaders fail too, and no page shows the last numbers.
    return state.last ?? process.exit(status);
  }
}

/** Nothing if another program has loaded the config, whatever its arguments. */
function frameworkCommand(): string | undefined {
  if (!/^observable(\.js)?$/.test(basename(process.argv[1] ?? ""))) return undefined;
  return parseArgs({strict: false}).positionals[0];
}

function freshRoot(sources: string, isInUse?: boolean): string {
  const scratch = join(".rorqual", "framework");
  if (!isInUse) rmSync(scratch, {recursive: true, force: true});
  mkdirSync(scratch, {recursive: true});
  return stageRoot(scratch, sources);
}

function claimOutput(output: string): void {
  // Framework empties such a folder first, so `rorqual build` may later replace all that is in it.
  if (!resolve(output).startsWith(resolve() + sep)) return;
  process.on("exit", (status) => {
    if (status === 0 && existsSync(output)) writeFileSync(join(output, MANIFEST), manifestOf(readSite(output)));
  });
}

/** Framework watches its config, but not the data, nor what a report reads beyond them. */
async function watchAll({places, assessments}: Site, sources: string[]): Promise<void> {
  const {data, previous, cache, root, interpreters} = places;
  const [{readNotebooks}, {reachOf}] = await Promise.all([
    import("../export/run-report.js"),
    import("../notebook/reach.js")
  ]);
  const reads = assessments.flatMap((assessment) => {
    const reach = reachOf(assessment, folderOf(data, assessment.id), [root], interpreters);
    readNotebooks(assessment, reach, root, []);
    const names = [...reach.folder.reads.keys(), ...[...reach.attachments.values()].map(({source}) => source)];
    return names.map((name) => resolve(reach.folder.path, name));
  });
  const paths = state.watching ?? new Set();
  for (const path of [data, previous ?? [], sources, reads].flat()) paths.add(resolve(path));
  if (!state.watching) void reloadOnChange(watcher((state.watching = paths), resolve(cache)));
}

async function reloadOnChange(look: ReturnType<typeof watcher>): Promise<never> {
  for (; ; await sleep(POLL_MS)) {
    if ((await look()) !== "changed") continue;
    for (const name of CONFIG_FILES.filter(existsSync)) utimesSync(name, new Date(), new Date());
  }
}
