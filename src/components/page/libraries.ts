/** What an author's cell may import. Each loads only if a cell asks for it. */
export const LIBRARIES: Record<string, () => Promise<object>> = {
  "@observablehq/plot": () => import("@observablehq/plot"),
  // @ts-expect-error The package has no types.
  "@observablehq/inputs": () => import("@observablehq/inputs"),
  "apache-arrow": () => import("apache-arrow"),
  arquero: () => import("arquero"),
  d3: () => import("d3"),
  // @ts-expect-error The package has no types.
  htl: () => import("htl")
};

/** The names under which cells have the libraries without importing them. */
export const LIBRARY_GLOBALS: Record<string, () => Promise<unknown>> = {
  Plot: LIBRARIES["@observablehq/plot"],
  Inputs: LIBRARIES["@observablehq/inputs"],
  Arrow: LIBRARIES["apache-arrow"],
  aq: LIBRARIES.arquero,
  d3: LIBRARIES.d3,
  htl: LIBRARIES.htl,
  html: async () => Reflect.get(await LIBRARIES.htl(), "html"),
  svg: async () => Reflect.get(await LIBRARIES.htl(), "svg")
};
