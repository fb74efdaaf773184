import type * as z from "zod";
import type {ModelInput, Place} from "../../src/engine/assessment.js";
import type {Context} from "./context.js";
import type {Path, Settings} from "./settings.js";

export interface DrawsColumn {
  name: string;
  /** The setting that gives rise to it. */
  path: Path;
  /** Whether it has a prior of its own. */
  drawn: boolean;
}

export type OutlineLine = [subject: string, understood: string];

/** All that the rest of the reader knows about a model. */
export interface ModelReader<Input extends ModelInput = ModelInput> {
  keys: z.ZodRawShape;
  /** The settings that may have a `title` and a `source`. */
  labelled: string[];
  resolve(context: Context, settings: Settings): Input;
  places?(context: Context, settings: Settings, input: Input): Place[];
  /** Finds the faults that show only in an input that has no others. */
  checkWhole?(context: Context, input: Input): void;
  columns(input: Input): DrawsColumn[];
  /** What was understood, with the years and total of each series. */
  outline(input: Input): OutlineLine[];
}
