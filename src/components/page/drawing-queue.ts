import type {MountedExhibit} from "./mounted-exhibit.js";
import {keepingPlace, screensAway} from "./scrolling.js";

const SCREENS_AHEAD = 1;

/** The page answers the reader between slices. */
const SLICE_MS = 30;

/**
 * Draws figures as they near the screen. Tables, and whatever the reader's choice has outdated, are drawn wherever they
 * are, since find and screen readers reach them all. It returns the function to call when they or the choice have changed.
 */
export function drawingQueue(main: HTMLElement, exhibits: () => MountedExhibit[], signal: AbortSignal): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;

  function work(): void {
    clearTimeout(timer);
    const due = exhibits()
      .map((exhibit) => ({exhibit, away: screensAway(exhibit.element)}))
      .filter(({exhibit, away}) => (away <= SCREENS_AHEAD ? !exhibit.isCurrent() : exhibit.isOutdated()))
      .sort((a, b) => a.away - b.away);
    if (due.length === 0) {
      if (main.getAttribute("aria-busy") === "true") main.setAttribute("aria-busy", "false");
      return;
    }
    const deadline = performance.now() + SLICE_MS;
    keepingPlace(() => {
      for (const {exhibit, away} of due) {
        if (away > 0 && performance.now() > deadline) break;
        exhibit.update();
      }
    });
    timer = setTimeout(work);
  }

  // These come before the frame is painted, as an IntersectionObserver does not, so a jump never lands on a stand-in.
  addEventListener("scroll", work, {passive: true, signal});
  addEventListener("resize", work, {signal});
  addEventListener("beforeprint", () => keepingPlace(() => exhibits().forEach((exhibit) => exhibit.update())), {
    signal
  });
  signal.addEventListener("abort", () => clearTimeout(timer));
  return () => {
    main.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(work);
  };
}
