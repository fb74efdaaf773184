import type {View} from "../exhibit.js";
import {FONT_SIZE, LINE_HEIGHT} from "./text.js";

const NAMESPACE = "http://www.w3.org/2000/svg";

export type Attributes = Record<string, string | number | undefined>;

function round(value: number): string {
  return String(Math.round(value * 10) / 10);
}

export function append(parent: Element, tag: string, attributes: Attributes = {}): SVGElement {
  const element = parent.ownerDocument.createElementNS(NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, typeof value === "number" ? round(value) : value);
  }
  return parent.appendChild(element);
}

/** Lines of text from the top at `y`. Each is its own element, which every renderer places alike. */
export function appendLines(parent: Element, lines: string[], x: number, y: number, attributes: Attributes = {}): void {
  lines.forEach((line, index) => {
    append(parent, "text", {x, y: y + index * LINE_HEIGHT + FONT_SIZE - 1, ...attributes}).textContent = line;
  });
}

/** The root of a figure. Its height is known only once it is filled, so `finishSvg` sets it. */
export function startSvg(view: View, label: string): SVGSVGElement {
  const svg = view.document.createElementNS(NAMESPACE, "svg");
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", label);
  svg.setAttribute("fill", "currentColor");
  svg.setAttribute("font-family", "system-ui, sans-serif");
  svg.setAttribute("font-size", String(FONT_SIZE));
  svg.setAttribute("style", "max-width: 100%; height: auto; overflow: visible");
  return svg;
}

export function finishSvg(svg: SVGSVGElement, width: number, height: number): SVGSVGElement {
  svg.setAttribute("width", String(Math.ceil(width)));
  svg.setAttribute("height", String(Math.ceil(height)));
  svg.setAttribute("viewBox", `0 0 ${Math.ceil(width)} ${Math.ceil(height)}`);
  return svg;
}

const GEOMETRY = ["d", "transform", "x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "r", "width", "height"];

/** Makes what Plot drew fit to nest in a figure, and smaller. */
export function tidyPlot(plot: Element): void {
  plot.querySelector("style")?.remove();
  for (const name of ["class", "font-family"]) plot.removeAttribute(name);
  plot.setAttribute("font-size", "11");
  plot.setAttribute("overflow", "visible");
  for (const element of plot.querySelectorAll("*")) {
    // ARIA forbids a label on a bare group, and the figure has a text alternative of its own.
    const mark = element.getAttribute("aria-label");
    if (mark) element.setAttribute("data-mark", mark);
    for (const name of ["aria-label", "aria-description", "aria-hidden"]) element.removeAttribute(name);
    for (const name of GEOMETRY) {
      const value = element.getAttribute(name);
      if (!value?.includes(".") || value.endsWith("em")) continue;
      element.setAttribute(
        name,
        value.replace(/-?\d+\.\d+(e-?\d+)?/g, (number) => round(Number(number)))
      );
    }
  }
}
