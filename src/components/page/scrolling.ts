/**
 * Marks the section being read in the contents, and unfolds a table that a link leads to. It returns a function that
 * holds the linked place in view while exhibits are drawn above it, until the reader takes over.
 */
export function followScrolling(): () => void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>(".contents a[href^='#']")];
  const targetOf = (hash: string): HTMLElement | null =>
    [...document.querySelectorAll<HTMLElement>("main [id]")].find(({id}) => `#${encodeURI(id)}` === hash) ?? null;
  const headings = links.map((link) => targetOf(link.hash));

  function markSection(): void {
    const current = headings.findLastIndex(
      (heading) => heading && heading.getBoundingClientRect().top < innerHeight / 3
    );
    links.forEach((link, i) => link.classList.toggle("current", i === current));
  }

  function unfold(): void {
    targetOf(location.hash)?.querySelector("details")?.setAttribute("open", "");
  }

  addEventListener("scroll", markSection, {passive: true});
  addEventListener("hashchange", unfold);
  unfold();

  let held = targetOf(location.hash);
  for (const type of ["wheel", "pointerdown", "keydown", "hashchange"]) {
    addEventListener(type, () => (held = null), {once: true, passive: true});
  }
  return () => held?.scrollIntoView();
}

/** Resolves when any of the elements is within a screen of the viewport, or at once if there are none. */
export function nearViewport(elements: NodeListOf<Element>): Promise<void> {
  if (elements.length === 0) return Promise.resolve();
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        resolve();
      },
      {rootMargin: "100% 0px"}
    );
    for (const element of elements) observer.observe(element);
  });
}
