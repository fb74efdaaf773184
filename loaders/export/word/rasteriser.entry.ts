// A worker that turns SVG into PNG. resvg frees an image's megabytes only in a full garbage collection, and fresh
// memory costs more than the drawing does. This thread's heap is tiny, so it can afford a collection for each image.
import {createRequire} from "node:module";
import {join} from "node:path";
import {setFlagsFromString} from "node:v8";
import {runInNewContext} from "node:vm";
import {Resvg} from "@resvg/resvg-js";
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

const FONT_FILES = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf", "DejaVuSansCondensed-Oblique.ttf"];
const {resolve} = createRequire(join(packageRoot, "package.json"));

/** It comes with Rorqual, so that all machines give the same bytes. */
const FONT = {
  loadSystemFonts: false,
  fontFiles: FONT_FILES.map((name) => resolve(`dejavu-fonts-ttf/ttf/${name}`)),
  defaultFontFamily: "DejaVu Sans",
  sansSerifFamily: "DejaVu Sans"
};

setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");

export default async function rasterise(drawings: Drawing[]): Promise<Raster[]> {
  const rasters: Raster[] = [];
  for (const {svg, zoom} of drawings) {
    const fitTo = {mode: "zoom", value: zoom} as const;
    rasters.push(rasterOf(new Resvg(svg, {font: FONT, fitTo, background: "white", logLevel: "off"}), zoom));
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
