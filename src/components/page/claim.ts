import {builder} from "./dom.js";
import {markOf, outgrownNote, withoutMarks} from "./marks.js";
import {CallError} from "./names.js";

const EXAMPLE = 'claim(result("A:N2020/K").p05 > 0.54, "is above its MSY level")';

/** `claim(TEST, WORDS)`: the words, which are marked if the test fails. The build reads their Markdown. */
export function claimCall(document: Document): (holds: unknown, words: unknown) => HTMLElement {
  const h = builder(document);
  // A browser has no reader of Markdown, so a cell that runs again there takes its words as they were built.
  const built = new Map<string | null, Element>();

  return (holds, words) => {
    // Text, a number or a promise would pass whatever the data say.
    if (typeof holds !== "boolean")
      throw new CallError("The test of this claim is neither true nor false.", `Write it as ${EXAMPLE}.`, "claim(");
    if (typeof words !== "string" || !words.trim())
      throw new CallError("This claim has no words.", `Write it as ${EXAMPLE}.`, "claim(");
    if (/(?<!\\)\$\{/.test(words))
      throw new CallError(
        "A ${…} is not run between quotation marks.",
        "Put the claim's words in backticks.",
        "claim("
      );

    for (const each of document.querySelectorAll(".built [data-claim]"))
      built.set(each.getAttribute("data-claim"), each);
    const content = built.has(words) ? [...built.get(words)!.cloneNode(true).childNodes] : words;
    const said = h("span", {"data-claim": words}, content);
    if (holds) return Object.assign(said, {toString: () => words});
    const plain = withoutMarks(words);
    const marked = h("span", {}, h("mark", {class: "outgrown"}, said), outgrownNote(document, plain));
    return Object.assign(marked, {toString: () => words + markOf("claim", plain)});
  };
}
