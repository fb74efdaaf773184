// A worker that turns SVG into PNG. resvg frees an image's megabytes only in a full garbage collection, and fresh
// memory costs more than the drawing does. This thread's heap is tiny, so it can afford a collection for each image.
import {setFlagsFromString} from "node:v8";
import {runInNewContext} from "node:vm";
import {Resvg} from "@resvg/resvg-js";
import {COMMON_CHARACTERS, FONTS, wholeFontPath} from "../../bin/small-fonts.js";
import {compiledPath, packageRoot} from "../../package.js";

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

export default async function rasterise(drawings: Drawing[]): Promise<(Raster | undefined)[]> {
  const rasters = [];
  for (const drawing of drawings) {
    rasters.push(rasterOf(drawing));
    collectGarbage();
    // Finalisers run in a later turn.
    await new Promise(setImmediate);
  }
  return rasters;
}

/** Undefined for what resvg refuses, though a browser may show it: no area, say, or an editor's own attributes. */
function rasterOf({svg, zoom}: Drawing): Raster | undefined {
  const font = {...FAMILIES, fontFiles: fontsFor(svg)};
  try {
    const image = new Resvg(svg, {
      font,
      fitTo: {mode: "zoom", value: zoom},
      background: "white",
      logLevel: "off"
    }).render();
    return {png: image.asPng(), width: image.width / zoom, height: image.height / zoom};
  } catch {
    return undefined;
  }
}

function fontsFor(svg: string): string[] {
  // An embedded image may hold any text.
  const isCommon = !svg.includes("<image") && [...new Set(svg)].every((character) => COMMON.has(character));
  return FONTS.map((name) => (isCommon ? compiledPath(name) : wholeFontPath(packageRoot, name)));
}
