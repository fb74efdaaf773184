/** A quantity of a sibling assessment whose posterior serves as a prior. */
export interface PosteriorReference {
  assessment: string;
  scenario: string;
  /** Empty for a quantity that belongs to no stock. */
  stock: string;
  quantity: string;
}

export type ParametricKind =
  "uniform" | "log_uniform" | "normal" | "log_normal" | "beta" | "exponential" | "gamma" | "inverse_gamma";

/** `min` and `max` truncate the distribution. With `squared`, it and they describe the square of the value. */
export type Prior = {min?: number; max?: number; squared?: true} & (
  | {kind: ParametricKind; parameters: number[]}
  /** `sample` is empty as read, and holds the sibling's draws by the time of the fit. */
  | {kind: "posterior"; reference: PosteriorReference; sample: number[]}
);

/** A number, an inline prior, or an entry of `parameters` (`1 - name` when `complement` is set). */
export type Value =
  | {kind: "fixed"; value: number}
  | {kind: "prior"; prior: Prior}
  | {kind: "parameter"; name: string; complement: boolean};

export type NamedValue = {name: string; value: number | Prior};

/** What a value comes to, once any parameter that it names is looked up. A prior is given without its complement. */
export function sourceOf(value: Value, parameters: NamedValue[]): number | Prior {
  if (value.kind !== "parameter") return value.kind === "fixed" ? value.value : value.prior;
  const source = parameters.find(({name}) => name === value.name)!.value;
  return typeof source === "number" && value.complement ? 1 - source : source;
}
