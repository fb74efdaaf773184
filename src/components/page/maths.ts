import katex from "katex";

/** TeX as MathML, which needs no script, font or stylesheet. It throws on TeX that it cannot read. */
export function mathsMarkup(tex: string, display: boolean): string {
  const markup = katex.renderToString(tex, {output: "mathml", displayMode: display, strict: "ignore"});
  const maths = markup
    .replace(/^<span class="katex">|<\/span>$/g, "")
    .replace(/<annotation.*<\/annotation>/s, "")
    // Chrome sets no space around the name of a function.
    .replace(/<mi>(?=\w{2,}<\/mi><mo>\u2061)/g, `<mi style="margin-inline: 0.17em">`);
  // An equation scrolls where it is too wide, so the keyboard must be able to reach it.
  return display ? `<span class="equation" tabindex="0">${maths}</span>` : maths;
}

export function mathsElement(document: Document, tex: string, display = false): HTMLElement {
  const element = document.createElement("span");
  element.innerHTML = mathsMarkup(tex, display);
  return element;
}
