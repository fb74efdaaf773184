import type {Formula} from "../../../formula/formula.js";
import type {Herd} from "../terms.js";

/** A whole stock's N, over K and over K(y). */
export interface Crowding {
  ofK: Formula;
  ofCapacity: Formula;
}

/** All that differs between the kinds of stock. */
export interface Growth {
  /** N whales, as they stand in the first year. */
  steadyHerd(N: Formula): Herd;
  /** Adds the year's calves. */
  breed(herd: Herd, crowding: Crowding): Herd;
  /** Next year's whales, from those that the year opened with and those that the catches `left`. */
  grow(opening: Herd, left: Herd, crowding: Crowding): Herd;
}
