import {imageMeta} from "image-meta";
import {Tinypool} from "tinypool";
import {standaloneSvg} from "../../../src/components/page/draw.js";
import {markupOf} from "../../markup.js";
import {compiledUrl} from "../../package.js";
import {inScratchFolder} from "../../scratch.js";
import type {Store} from "../../store.js";
import {sha256} from "../../write/zip.js";
import {bytesOfUrl, svgText} from "./data-url.js";
import {writeFonts} from "./fonts.js";
import type {Raster} from "./rasteriser.entry.js";
import {charactersIn, forResvg} from "./svg.js";

const WORD_TYPES = ["png", "jpg", "gif", "bmp"] as const;

export interface Picture {
  /** The Word library is given this in place of the image, which it would hash and compress very slowly. */
  key: string;
  type: (typeof WORD_TYPES)[number];
  /** In CSS pixels. */
  width: number;
  height: number;
  /** In degrees, for a photograph that was taken on its side. */
  rotation?: number;
}

export interface Illustrations {
  pictures: Map<Element, Picture>;
  /** By key, for those that can be drawn. They are drawn in other threads, while this one writes the document. */
  images: Promise<Map<string, Uint8Array>>;
}

interface Drawing {
  element: Element;
  svg: string;
  warn(problem: string): void;
}

interface Drawn {
  raster?: Raster;
  /** The characters that no font has. */
  lost: string[];
}

const THREADS = 2;

/** By EXIF orientation. */
const ROTATIONS: Record<number, number> = {3: 180, 6: 90, 8: 270};

/** It serves every report, and ends with the process. */
let pool: Tinypool | undefined;

export function altOf(element: Element): string {
  return element.getAttribute("alt") ?? element.closest("[role=img]")?.getAttribute("aria-label") ?? "";
}

/** Every chart and picture. `warnings` is complete once the images are. */
export async function picturesIn(body: Element, warnings: Set<string>, store?: Store): Promise<Illustrations> {
  const pictures = new Map<Element, Picture>();
  const files = new Map<string, Uint8Array>();
  const drawings: Drawing[] = [];
  for (const element of body.querySelectorAll("svg, img")) {
    if (element.parentElement?.closest("svg")) continue;
    const warn = (problem: string): void => void warnings.add(`${nameOf(element)} ${problem}.`);
    const source = element.getAttribute("src") ?? "";
    if (element.localName === "svg" || source.startsWith("data:image/svg")) {
      const svg = source ? svgText(bytesOfUrl(source)) : standaloneSvg(markupOf(element));
      drawings.push({element, svg: forResvg(svg, warn), warn});
    } else if (source.startsWith("data:")) {
      const bytes = bytesOfUrl(source);
      const picture = photographOf(bytes);
      if (picture) pictures.set(element, picture);
      if (picture) files.set(picture.key, bytes);
      else warn("is of a kind that Word cannot show. Save it as PNG, JPEG or SVG");
    } else {
      warn("is not in the assessment's folder, so it is left out of Word");
    }
  }

  const svgs = drawings.map(({svg}) => svg);
  const keys = svgs.map(sha256);
  // An edit to the prose leaves them all as they were.
  const kept = await store?.recall<Drawn[]>(["pictures", keys]);
  const {all} = kept ? {all: Promise.resolve(kept)} : await startDrawing(svgs);
  const images = all.then(async (drawn) => {
    if (!kept) await store?.keep(["pictures", keys], drawn);
    for (const [i, {raster, lost}] of drawn.entries()) {
      if (lost.length > 0) drawings[i].warn(`has characters that are drawn as boxes in Word: ${lost.join(" ")}`);
      if (raster) files.set(keys[i], raster.png);
      else drawings[i].warn("cannot be drawn for Word");
    }
    return files;
  });
  // A failure is told to whoever awaits it, which may be after it has happened.
  images.catch(() => {});
  for (const [i, {element}] of drawings.entries()) {
    const size = statedSize(element) ?? (await all)[i].raster;
    if (size) pictures.set(element, {key: keys[i], type: "png", width: size.width, height: size.height});
  }
  return {pictures, images};
}

function nameOf(element: Element): string {
  const label = element.closest(".exhibit")?.querySelector(".exhibit-label")?.textContent.replace(/\.$/, "");
  return label ?? (altOf(element) ? `The picture "${altOf(element)}"` : "A picture");
}

function photographOf(bytes: Buffer): Picture | undefined {
  try {
    const {type: found, width, height, orientation = 1} = imageMeta(bytes);
    const type = WORD_TYPES.find((each) => each === found);
    return type && width && height
      ? {key: sha256(bytes), type, width, height, rotation: ROTATIONS[orientation]}
      : undefined;
  } catch {
    return undefined;
  }
}

/** Each thread gets its whole share at once, since this one will be too busy to hand out more. */
function startDrawing(svgs: string[]): Promise<{all: Promise<Drawn[]>}> {
  if (svgs.length === 0) return Promise.resolve({all: Promise.resolve([])});
  const threads = (pool ??= startPool());
  const texts = svgs.map(charactersIn);
  const shares = Array.from({length: THREADS}, (_, thread) => svgs.filter((_, i) => i % THREADS === thread));
  return new Promise((started, failed) => {
    const all: Promise<Drawn[]> = inScratchFolder(async (folder) => {
      const {files: fontFiles, missing} = await writeFonts(new Set(texts.join("")), folder);
      const running = shares.map((share) => threads.run({svgs: share, fontFiles}));
      started({all});
      const rasters = await Promise.all(running);
      return texts.map((text, i) => ({
        raster: rasters[i % THREADS][Math.floor(i / THREADS)],
        lost: missing.filter((character) => text.includes(character))
      }));
    });
    all.catch(failed);
  });
}

function statedSize(element: Element): {width: number; height: number} | undefined {
  const [width, height] = ["width", "height"].map((name) => Number(element.getAttribute(name)));
  return element.localName === "svg" && width > 0 && height > 0 ? {width, height} : undefined;
}

function startPool(): Tinypool {
  // In milliseconds. resvg's allocator would otherwise hand each image's memory back to the system at once.
  process.env.MIMALLOC_PURGE_DELAY ??= "5000";
  return new Tinypool({filename: compiledUrl("rasteriser"), minThreads: THREADS, maxThreads: THREADS});
}
