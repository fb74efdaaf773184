/** Unfolds a table that a link leads to. */
export function followLinks(): void {
  function unfold(): void {
    const isLinked = ({id}: Element): boolean => `#${encodeURI(id)}` === location.hash;
    [...document.querySelectorAll("main [id]")].find(isLinked)?.querySelector("details")?.setAttribute("open", "");
  }

  addEventListener("hashchange", unfold);
  unfold();
}

/** How many screens lie between an element and the viewport. */
export function screensAway(element: Element): number {
  const {top, bottom} = element.getBoundingClientRect();
  return Math.max(0, top - innerHeight, -bottom) / innerHeight;
}

/**
 * Makes a change that may alter heights, and leaves what the reader is looking at where it was. Safari does not do so by
 * itself, and other browsers hold the top of the screen, where the end of the exhibit that grows may be.
 */
export function keepingPlace(change: () => void): void {
  const held = scrollY > 0 ? lookedAt() : undefined;
  const before = held?.getBoundingClientRect().top ?? 0;
  change();
  const shift = held?.isConnected ? held.getBoundingClientRect().top - before : 0;
  if (Math.abs(shift) >= 1) scrollBy({top: shift, behavior: "instant"});
}

/** The end of a link if it is in view, and otherwise the middle of the screen, where the browser's find puts a match. */
function lookedAt(): Element | undefined {
  const target = document.querySelector("main :target");
  if (target && screensAway(target) === 0) return target;
  return [...document.querySelectorAll("main > *, main .exhibit")].findLast((block) => {
    const {top, height} = block.getBoundingClientRect();
    return height > 0 && top < innerHeight / 2;
  });
}

/** Resolves when any of the elements is within some screens of the viewport, or at once if there are none. */
export function nearViewport(elements: Element[], screens: number): Promise<void> {
  if (elements.length === 0) return Promise.resolve();
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        resolve();
      },
      {rootMargin: `${100 * screens}% 0px`}
    );
    for (const element of elements) observer.observe(element);
  });
}
