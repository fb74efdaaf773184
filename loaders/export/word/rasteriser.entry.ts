// A worker that turns SVG into PNG. resvg frees an image's megabytes only in a full garbage collection, and fresh
// memory costs more than the drawing does. This thread's heap is tiny, so it can afford a collection for each image.
import {join} from "node:path";
import {setFlagsFromString} from "node:v8";
import {runInNewContext} from "node:vm";
import {Resvg} from "@resvg/resvg-js";
import {COMMON_CHARACTERS, FONTS, wholeFontPath} from "../../bin/small-fonts.js";
import {packageRoot} from "../../package.js";

export interface Drawing {
  svg: string;
  zoom: number;
}

export interface Raster {
  png: Uint8Array;
  /** In CSS pixels. */
  width: number;
  height: number;
}

const FAMILIES = {loadSystemFonts: false, defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans"};
const COMMON = new Set(COMMON_CHARACTERS);

setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");

export default async function rasterise(drawings: Drawing[]): Promise<Raster[]> {
  const rasters: Raster[] = [];
  for (const {svg, zoom} of drawings) {
    const fitTo = {mode: "zoom", value: zoom} as const;
    const font = {...FAMILIES, fontFiles: fontsFor(svg)};
    rasters.push(rasterOf(new Resvg(svg, {font, fitTo, background: "white", logLevel: "off"}), zoom));
    collectGarbage();
    // Finalisers run in a later turn.
    await new Promise(setImmediate);
  }
  return rasters;
}

function rasterOf(drawing: Resvg, zoom: number): Raster {
  const image = drawing.render();
  return {png: image.asPng(), width: image.width / zoom, height: image.height / zoom};
}

function fontsFor(svg: string): string[] {
  // An embedded image may hold any text.
  const isCommon = !svg.includes("<image") && [...new Set(svg)].every((character) => COMMON.has(character));
  return FONTS.map((name) =>
    isCommon ? join(packageRoot, "loaders", "compiled", name) : wholeFontPath(packageRoot, name)
  );
}
