import {rgb} from "d3";
import {PNG} from "pngjs";

/** What a cell meets when it needs something that only a browser has. */
export class NeedsBrowser extends Error {
  override name = "NeedsBrowser";
}

/** The DOM's own names, and its versions of the classes that Node also has. */
const DOM_GLOBALS =
  /^(window|document|(Custom|Mouse|Keyboard|Input)?Event|DOMParser|XMLSerializer|(Node|Element|Text|Document|HTML|SVG)(?!Encoder|Decoder)\w*)$/;

/** Gives this thread a DOM. Templates and controls need more of one than linkedom has, and this one is slow to load. */
export async function openWindow(): Promise<Window> {
  if ("window" in globalThis) return globalThis.window;
  const {JSDOM, VirtualConsole} = await import("jsdom");
  const {window} = new JSDOM("<!doctype html>", {virtualConsole: new VirtualConsole()});
  for (const name of Object.getOwnPropertyNames(window)) {
    if (DOM_GLOBALS.test(name)) Reflect.set(globalThis, name, window[name]);
  }
  const pixels = new WeakMap<HTMLCanvasElement, PNG>();
  const pixelsOf = (canvas: HTMLCanvasElement): PNG => {
    if (!pixels.has(canvas)) pixels.set(canvas, new PNG({width: canvas.width, height: canvas.height}));
    return pixels.get(canvas)!;
  };
  Object.assign(window.HTMLCanvasElement.prototype, {
    getContext(this: HTMLCanvasElement, kind: string) {
      if (kind !== "2d") throw new NeedsBrowser();
      return pixelContext(pixelsOf(this));
    },
    toDataURL(this: HTMLCanvasElement) {
      return `data:image/png;base64,${PNG.sync.write(pixelsOf(this)).toString("base64")}`;
    }
  });
  // Nothing here loads a picture, and `FileAttachment.image` waits until something has.
  Reflect.set(globalThis, "Image", function () {
    const image = new window.Image();
    setImmediate(() => image.dispatchEvent(new window.Event("load")));
    return image;
  });
  return window;
}

/** As much of a canvas as Plot uses, for colour ramps and rasters. */
function pixelContext({width, height, data}: PNG): object {
  const context = {
    fillStyle: "black",
    fillRect(left: number, top: number, across: number, down: number) {
      const {r, g, b, opacity} = rgb(context.fillStyle);
      for (let y = Math.max(0, Math.round(top)); y < Math.min(height, top + down); ++y) {
        for (let x = Math.max(0, Math.round(left)); x < Math.min(width, left + across); ++x) {
          data.set([r, g, b, 255 * opacity], 4 * (y * width + x));
        }
      }
    },
    createImageData: (across: number, down: number) => ({data: new Uint8ClampedArray(4 * across * down)}),
    putImageData(image: ImageData, x: number, y: number) {
      if (x !== 0 || y !== 0 || image.data.length !== data.length) throw new NeedsBrowser();
      data.set(image.data);
    }
  };
  return new Proxy(context, {
    get(target, key) {
      if (key in target || key === "then") return Reflect.get(target, key);
      throw new NeedsBrowser();
    }
  });
}
