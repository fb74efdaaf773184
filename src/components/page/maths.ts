import katex from "katex";

/** TeX as MathML, which needs no script, font or stylesheet. It throws on TeX that it cannot read. */
export function mathsMarkup(tex: string, display: boolean): string {
  const markup = katex.renderToString(tex, {output: "mathml", displayMode: display, strict: "ignore"});
  const maths = markup.replace(/^<span class="katex">|<\/span>$/g, "").replace(/<annotation.*<\/annotation>/s, "");
  return display ? `<span class="equation">${maths}</span>` : maths;
}

export function mathsElement(document: Document, tex: string, display = false): HTMLElement {
  const element = document.createElement("span");
  element.innerHTML = mathsMarkup(tex, display);
  return element;
}
