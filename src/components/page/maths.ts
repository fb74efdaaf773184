import temml from "temml";

export interface MathsOptions {
  /** The name by which the text refers to a displayed equation, which is then numbered. */
  id?: string;
  /** Definitions that hold throughout the report. */
  preamble?: string;
}

/** What LaTeX has and Temml lacks. */
const MACROS = {"\\mbox": "\\text", "\\ensuremath": "#1", "\\textcopyright": "©", "\\textregistered": "®"};

const ARGUMENT = String.raw`\{((?:[^{}]|\{[^{}]*\})*)\}`;
const TAG = new RegExp(String.raw`\\tag(\*?)\s*${ARGUMENT}`);
const LABEL = /\\label\s*\{([^{}]*)\}/;
const ONE_NUMBER = /^\s*\\begin\{(equation|multline|displaymath)(\*?)\}([^]*)\\end\{\1\2\}\s*$/;
const NUMBER_EACH_ROW = /\\begin\{(align|alignat|gather)\*?\}/;

const escape = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * TeX as MathML, which needs no script or font. It throws on TeX that it cannot read. An equation that is to be
 * numbered has an empty `.equation-number`, inside an element whose `data-label` is its name.
 */
export function mathsMarkup(tex: string, display: boolean, {id, preamble = ""}: MathsOptions = {}): string {
  // The sign in $95%$ is meant to be seen. It starts a comment only where a later line goes on with the maths.
  let source = tex
    .replace(display ? /(?<=\d)%(?!\s*[a-z]{2}.*\n)/gi : /(?<!\\)%(?!.*\n)/g, "\\%")
    .replace(/(?<!\\)((?:\\\\)*)%.*/g, "$1")
    .replace(/\(\\#(eq:[^)]+)\)/g, "\\label{$1}")
    .replace(/(?<=\\(?:begin|end)\{)(eqnarray|flalign)/g, "align");
  if (tex.includes("{eqnarray")) source = source.replace(/&([^&\n]{1,12}?)&/g, "&$1");
  if (!display) return toMathML(preamble + source, false);

  let number = "";
  if (NUMBER_EACH_ROW.test(source)) {
    if (id) source = source.replace(/(?<=\\(?:begin|end)\{(?:align|alignat|gather))\}/g, "*}");
  } else {
    const [, environment, star, content = source] = ONE_NUMBER.exec(source) ?? [];
    const [, bare, tag] = TAG.exec(content) ?? [];
    id ??= LABEL.exec(content)?.[1];
    const isNumbered = environment && environment !== "displaymath" && !star && !/\\no(number|tag)\b/.test(content);
    if (tag !== undefined) number = numberMarkup((bare ? tag : `(${tag})`).replace(/\\text\b|[${}]/g, ""));
    else if (isNumbered) number = numberMarkup("");
    source = inRows(content.replace(TAG, "").replace(LABEL, ""));
  }
  if (id) number ||= numberMarkup("");
  const label = id ? ` data-label="${escape(id)}"` : "";
  // An equation scrolls where it is too wide, so the keyboard must be able to reach it.
  return `<span class="equation" tabindex="0"${label}>${toMathML(preamble + source, true)}${number}</span>`;
}

export function mathsElement(document: Document, tex: string, display = false): HTMLElement {
  const element = document.createElement("span");
  element.innerHTML = mathsMarkup(tex, display);
  return element;
}

function numberMarkup(text: string): string {
  return `<span class="equation-number">${escape(text)}</span>`;
}

/** Outside an environment, Temml drops a `\\` and refuses an `&`. */
function inRows(tex: string): string {
  let depth = 0;
  const outermost = (tex.match(/\\(?:[a-zA-Z]+|.)|[{}&]/gs) ?? []).filter((token) => {
    depth += Number(token === "{" || token === "\\begin") - Number(token === "}" || token === "\\end");
    return depth === 0;
  });
  const hasRows = outermost.includes("\\\\") || outermost.includes("\\newline");
  const environment = outermost.includes("&") ? "aligned" : hasRows && "gathered";
  return environment ? `\\begin{${environment}}${tex.replace(/\\newline\b/g, "\\\\")}\\end{${environment}}` : tex;
}

function toMathML(tex: string, displayMode: boolean): string {
  // Temml strips the punctuation from a label, so it is given a number in place of each.
  const labels: string[] = [];
  const source = tex
    .replace(/(?<=\\(?:label|eqref|ref)\{)[^{}]*/g, (label) => String(labels.push(escape(label)) - 1))
    .replace(/\\(?:re)?newcommand\*?\s*\{?(\\[a-zA-Z]+)\}?\s*(?:\[(\d)\])?(?=\s*\{)/g, (_, name, count = 0) =>
      // LaTeX lets an author define some names that Temml has taken, such as \R.
      ["\\def", name, ...Array.from({length: Number(count)}, (_, i) => `#${i + 1}`)].join("")
    )
    .replace(/\\DeclareMathOperator(\*?)\s*\{(\\[a-zA-Z]+)\}\s*(\{[^{}]*\})/g, "\\def$2{\\operatorname$1$3}");
  let markup: string;
  try {
    markup = temml.renderToString(source, {displayMode, throwOnError: true, wrap: "tex", macros: {...MACROS}});
  } catch (error) {
    const reason = error instanceof TypeError ? "It ends too soon" : (error as Error).message;
    throw new SyntaxError(reason.replace(/ at (position \d+|end of input):[^]*/, "").trim(), {cause: error});
  }
  return markup
    .replace(/(?<=<mtr[^>]*) id="(\d+)"/g, (_, i) => ` data-label="${labels[i]}"`)
    .replace(/<mtext><span class="tml-eqn"><\/span>|<mtext class="tml-tag">/g, `<mtext class="equation-number">`)
    .replace(
      /<a href='#(\d+)' class="tml-ref( tml-eqref)?"><\/a>/g,
      (_, i, bracketed) => `<mtext data-ref="${labels[i]}" data-form="${bracketed ? "bracketed" : "number"}"></mtext>`
    );
}
