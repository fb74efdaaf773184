import type {Bibliography} from "./bibliography.js";
import type {FrontMatter} from "./front-matter.js";
import type {Origin} from "./origins.js";

/** What `report.md` says of itself, and the sources that it may cite. It is plain data, which a worker can be sent. */
export interface Manuscript {
  frontMatter: FrontMatter;
  bibliography?: Bibliography;
  /** For each line of its published text. */
  origins: Origin[];
  /** Whether Word is to have another text than the page. */
  variesByFormat?: boolean;
}
