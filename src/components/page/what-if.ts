import {mountWhatIf} from "../../what-if/page.js";
import {fetchBytes, unpackReport} from "./data.js";

/** The what-if page's controls, once its files have loaded. */
export async function whatIfElement(archiveUrl: string, setupUrl: string, workerUrl: string): Promise<HTMLElement> {
  const [archive, setup] = await Promise.all([archiveUrl, setupUrl].map(fetchBytes));
  return mountWhatIf({report: unpackReport(archive), setup: JSON.parse(new TextDecoder().decode(setup)), workerUrl});
}
