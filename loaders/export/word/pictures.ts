import {Tinypool} from "tinypool";
import {standaloneSvg} from "../../../src/components/page/draw.js";
import {compiledUrl} from "../../package.js";
import {sha256} from "../../site/archive.js";
import {markupOf} from "../../site/markup.js";
import type {Raster} from "./rasteriser.entry.js";

export interface Picture extends Raster {
  /** What the Word library is given in place of the PNG, which it would hash and compress very slowly. */
  standIn: string;
}

/** Two pixels for each CSS pixel is about 200 dots an inch on the page. */
const ZOOM = 2;
const THREADS = 2;

/** It serves every report, and ends with the data loader's process. */
let pool: Tinypool | undefined;

/** Every chart and picture as a PNG. */
export async function picturesIn(body: Element): Promise<Map<Element, Picture>> {
  const pictures = new Map<Element, Picture>();
  const elements = [...body.querySelectorAll("svg, img")].filter((element) => !element.parentElement?.closest("svg"));
  await Promise.all(
    elements.map(async (element) => {
      const task = taskFor(element);
      const raster: Raster | undefined = task && (await (pool ??= startPool()).run(task));
      if (raster) pictures.set(element, {...raster, standIn: sha256(raster.png)});
    })
  );
  return pictures;
}

function startPool(): Tinypool {
  // In milliseconds. resvg's allocator would otherwise hand each image's memory back to the system at once.
  process.env.MIMALLOC_PURGE_DELAY ??= "5000";
  return new Tinypool({filename: compiledUrl("rasteriser"), minThreads: THREADS, maxThreads: THREADS});
}

function taskFor(element: Element): {svg: string; zoom: number} | undefined {
  if (element.localName === "svg")
    return {svg: standaloneSvg(markupOf(element)).replace(/ font-family="[^"]*"/g, ""), zoom: ZOOM};
  const source = element.getAttribute("src") ?? "";
  if (!/^data:image\/(png|jpeg|gif|svg\+xml);/.test(source)) return undefined;
  // An SVG with no size takes that of its content.
  return {svg: `<svg xmlns="http://www.w3.org/2000/svg"><image href="${encodeURI(source)}"/></svg>`, zoom: 1};
}
