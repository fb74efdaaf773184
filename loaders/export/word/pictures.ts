import {createRequire} from "node:module";
import {join} from "node:path";
import {renderAsync, type ResvgRenderOptions} from "@resvg/resvg-js";
import {standaloneSvg} from "../../../src/components/page/draw.js";
import {packageRoot} from "../../package.js";
import {sha256} from "../../site/archive.js";
import {markupOf} from "../../site/markup.js";

export interface Picture {
  png: Uint8Array;
  /** What the Word library is given in place of the PNG, which it would hash and compress very slowly. */
  standIn: string;
  /** In CSS pixels. */
  width: number;
  height: number;
}

/** Two pixels for each CSS pixel is about 200 dots an inch on the page. */
const ZOOM = 2;
const FONT_FILES = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf", "DejaVuSansCondensed-Oblique.ttf"];

/** Every chart and picture as a PNG, in a font that comes with Rorqual so that all machines give the same bytes. */
export async function picturesIn(body: Element): Promise<Map<Element, Picture>> {
  const {resolve} = createRequire(join(packageRoot, "package.json"));
  const fontFiles = FONT_FILES.map((name) => resolve(`dejavu-fonts-ttf/ttf/${name}`));
  const font = {loadSystemFonts: false, fontFiles, defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans"};
  const pictures = new Map<Element, Picture>();

  async function render(svg: string, zoom: number): Promise<Picture> {
    const options: ResvgRenderOptions = {
      font,
      fitTo: {mode: "zoom", value: zoom},
      background: "white",
      logLevel: "off"
    };
    const image = await renderAsync(svg, options);
    const png = image.asPng();
    return {png, standIn: sha256(png), width: image.width / zoom, height: image.height / zoom};
  }

  const waiting = [...body.querySelectorAll("svg, img")].filter((element) => !element.parentElement?.closest("svg"));
  async function work(): Promise<void> {
    for (let element; (element = waiting.shift());) {
      const source = element.getAttribute("src") ?? "";
      if (element.localName === "svg") {
        pictures.set(
          element,
          await render(standaloneSvg(markupOf(element)).replace(/ font-family="[^"]*"/g, ""), ZOOM)
        );
      } else if (/^data:image\/(png|jpeg|gif|svg\+xml);/.test(source)) {
        // An SVG with no size takes that of its content.
        const svg = `<svg xmlns="http://www.w3.org/2000/svg"><image href="${encodeURI(source)}"/></svg>`;
        pictures.set(element, await render(svg, 1));
      }
    }
  }
  // One picture is drawn in another thread while the last is encoded in this one. More at once only cost memory.
  await Promise.all([work(), work()]);
  return pictures;
}
