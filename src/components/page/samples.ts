import type {ColumnTable} from "arquero";
import {pathSegment} from "../paths.js";
import type {Report} from "../report.js";
import {readArrow} from "./data.js";

/** Gives a scenario's draws, and keeps them, since a cell runs again at each move of a slider. */
export function keptDraws(
  load: (scenario: string) => Promise<ArrayBuffer>
): (scenario: string) => Promise<ColumnTable> {
  const kept = new Map<string, Promise<ColumnTable>>();
  return (scenario) => {
    if (!kept.has(scenario)) {
      const draws = load(scenario).then(readArrow);
      kept.set(scenario, draws);
      draws.catch(() => kept.delete(scenario));
    }
    return kept.get(scenario)!;
  };
}

/**
 * Fetches `draws.arrow` from its stable path, since attaching it would publish a second copy. That path outlives a
 * rebuild, so a cache or a page left open could pair these results with other draws.
 */
export async function publishedDraws({results}: Report, scenario: string): Promise<ArrayBuffer> {
  const {inputHash} = results[scenario];
  const url = new URL(`${pathSegment(scenario)}/draws.arrow?input=${inputHash}`, location.href);
  url.pathname = (document.querySelector<HTMLMetaElement>("meta[name=downloads]")?.content ?? "") + url.pathname;
  const response = await fetch(url, {cache: "no-cache"});
  if (!response.ok) throw new Error(`${url.pathname} could not be fetched (status ${response.status}).`);
  const bytes = await response.arrayBuffer();
  // Arquero does not give a file's metadata, where the hash stands as plain text.
  if (new TextDecoder("latin1").decode(bytes).includes(inputHash)) return bytes;
  throw new Error("The site has been rebuilt since this page was opened. Reload it.");
}
