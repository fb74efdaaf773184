// A worker that turns SVG into PNG. resvg frees an image's megabytes only in a full garbage collection, and fresh
// memory costs more than the drawing does. This thread's heap is tiny, so it can afford a collection for each image.
import {Session} from "node:inspector/promises";
import {Resvg, type ResvgRenderOptions} from "@resvg/resvg-js";
import {bytesOfUrl, SVG_URL, svgText} from "./data-url.js";

export interface Raster {
  png: Uint8Array;
  /** In CSS pixels. */
  width: number;
  height: number;
}

/** Two pixels for each CSS pixel is about 200 dots an inch on the page. */
const ZOOM = 2;

/** In pixels. A picture is never shown larger than the page. */
const LONGEST_SIDE = 4000;

// Text in a family that is not loaded is drawn in the serif one.
const FAMILY = "DejaVu Sans Condensed";
const FAMILIES = Object.fromEntries(
  ["defaultFont", "serif", "sansSerif", "monospace", "cursive", "fantasy"].map((name) => [`${name}Family`, FAMILY])
);

// It talks to this thread alone, and opens no port.
const inspector = new Session();
inspector.connect();

export default async function rasterise(job: {svgs: string[]; fontFiles: string[]}): Promise<(Raster | undefined)[]> {
  const font = {...FAMILIES, defaultFontSize: 16, loadSystemFonts: false, fontFiles: job.fontFiles};
  const rasters = [];
  for (const svg of job.svgs) {
    try {
      rasters.push(rasterOf(svg, {font, logLevel: "off", background: "white"}));
    } catch {
      // resvg refuses some that a browser shows: one with no area, say, or with an editor's own attributes.
      rasters.push(undefined);
    }
    await inspector.post("HeapProfiler.collectGarbage");
    // Finalisers run in a later turn.
    await new Promise(setImmediate);
  }
  return rasters;
}

function rasterOf(svg: string, options: ResvgRenderOptions): Raster {
  // resvg leaves out the text of an SVG that another embeds.
  const flat = svg.replace(SVG_URL, (url) => {
    const {png} = rasterOf(svgText(bytesOfUrl(url)), {...options, background: undefined});
    return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
  });
  const parse = (value: number): Resvg => new Resvg(flat, {...options, dpi: 96, fitTo: {mode: "zoom", value}});
  const parsed = parse(ZOOM);
  const {width, height} = parsed;
  const most = LONGEST_SIDE / Math.max(width, height);
  return {png: (most < ZOOM ? parse(most) : parsed).render().asPng(), width, height};
}
