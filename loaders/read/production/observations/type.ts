import type * as z from "zod";
import type {NamedValue} from "../../../../src/engine/prior.js";
import type {Observation, ProductionInput} from "../../../../src/engine/production/input.js";
import type {SettingsOf} from "../../schema/parts.js";
import type {Path} from "../../settings.js";
import type {Scope} from "../scope.js";

/** What is particular to one type of observation. */
export type Data<T> = T extends unknown ? Omit<T, "name" | "of" | "weight"> : never;

/** All that the reader knows of one type of observation. */
export interface ObservationReader<O extends Observation, Keys extends z.ZodRawShape = z.ZodRawShape> {
  /** Beside those that every observation has. Types that share a key share its schema. */
  keys: Keys;
  read(scope: Scope, path: Path, settings: SettingsOf<Keys>): Data<O> | undefined;
  /** What `check` says of its data. */
  outline(observation: O, parameters: NamedValue[]): string;
  /** Finds fault with what cannot go with the deviations of `stock`, which it observes. */
  checkBesideProcessError?(scope: Scope, path: Path, observation: O, stock: string): void;
  /** Finds fault with what cannot go with the rest of the scenario. */
  checkInModel?(scope: Scope, path: Path, observation: O, input: ProductionInput): void;
  /** Its years, if it can count the deaths by an effect. */
  yearsOfDeaths?(observation: O): number[];
  /** Its estimate of abundance, if it can serve as a stock's target. */
  target?(observation: O): {year: number; value: number; cv: number} | undefined;
}
