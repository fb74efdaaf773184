import type {Stock} from "../../../engine/production/input.js";
import type {Control, Equation, Setting} from "../terms.js";

/** All that tables and the what-if page know of one kind of dynamics, or of one addition to it. */
export interface DynamicsDisplay {
  /** A stock may be covered by several rows. */
  covers(stock: Stock): boolean;
  equations: Equation<Stock>[];
  /** Besides those of the stock's declared settings. */
  settings?(stock: Stock): Setting[];
  controls?(stock: Stock): Control[];
}
