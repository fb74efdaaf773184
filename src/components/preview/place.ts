import {builder} from "../page/dom.js";

/** After the last fit, the time that the exhibits in view are given to be drawn. */
const DRAWING_MS = 2000;

/** Holds what is on the screen still. A browser's own anchoring gives up when the part that it holds is replaced. */
export function keepPlace(main: HTMLElement): void {
  let marks: {element: Element; top: number}[] = [];

  function note(): void {
    marks = [];
    if (scrollY === 0) return;
    for (const element of main.children) {
      const {top, bottom, height} = element.getBoundingClientRect();
      if (height > 0 && bottom > 0 && getComputedStyle(element).position !== "sticky") marks.push({element, top});
      if (top > 2 * innerHeight) break;
    }
    // One that starts above the screen may change in height there.
    if (marks[0]?.top < 0 && marks[1]?.top < innerHeight) marks.push(marks.shift()!);
  }

  function restore(): void {
    for (const {element, top} of marks) {
      const same = element.isConnected ? element : element.id && document.getElementById(element.id);
      if (!same) continue;
      const shift = same.getBoundingClientRect().top - top;
      if (Math.abs(shift) >= 1) scrollBy({top: shift, behavior: "instant"});
      break;
    }
    note();
  }

  addEventListener("scroll", note, {passive: true});
  new MutationObserver(restore).observe(main, {childList: true});
  new ResizeObserver(restore).observe(main);
}

/** Returns a switch that keeps each exhibit as tall as it was, for the time that it has nothing to show. */
export function holdHeights(main: HTMLElement): (isWaiting: boolean) => void {
  const style = document.head.appendChild(builder(document)("style", {}));
  let release: ReturnType<typeof setTimeout> | undefined;
  return (isWaiting) => {
    if (!isWaiting) return void (release ??= setTimeout(() => style.replaceChildren(), DRAWING_MS));
    clearTimeout(release);
    release = undefined;
    style.textContent ||= [...main.querySelectorAll<HTMLElement>(".exhibit[id]")]
      .map(({id, offsetHeight}) => `#${CSS.escape(id)} {box-sizing: border-box; min-height: ${offsetHeight}px}`)
      .join("\n");
  };
}
