// Arithmetic that is recorded and not yet done. One formula then gives WebAssembly, its own slopes, and a plain function.

interface Rule {
  value(a: number, b: number): number;
  /** The derivative of `result` by each operand. */
  partials(result: Formula, a: Formula, b: Formula): Operand[];
}

/** Added to a divisor that is zero once all its whales are dead. Its square is still a number. */
export const TINY = 1e-100;

export const OPERATIONS = {
  add: {value: (a, b) => a + b, partials: () => [1, 1]},
  subtract: {value: (a, b) => a - b, partials: () => [1, -1]},
  multiply: {value: (a, b) => a * b, partials: (_, a, b) => [b, a]},
  divide: {value: (a, b) => a / b, partials: (result, _, b) => [ONE.over(b), result.over(b).negated()]},
  negate: {value: (a) => -a, partials: () => [-1]},
  reciprocal: {value: (a) => 1 / a, partials: (result) => [result.times(result).negated()]},
  exceeds: {value: (a, b) => Number(a > b), partials: () => [0, 0]},
  atLeast: {value: (a, b) => (a > b ? a : b), partials: (_, a, b) => [a.exceeds(b), ONE.minus(a.exceeds(b))]},
  atMost: {value: (a, b) => (a < b ? a : b), partials: (_, a, b) => [b.exceeds(a), ONE.minus(b.exceeds(a))]},
  exp: {value: Math.exp, partials: (result) => [result]},
  /** No slope is ever taken by an exponent. */
  power: {
    value: (a, b) => Math.exp(b * Math.log(a)),
    partials: (result, a, b) => [b.times(result).over(a.plus(TINY)), NaN]
  }
} satisfies Record<string, Rule> as Record<Operation, Rule>;

export type Operation =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "negate"
  | "reciprocal"
  | "exceeds"
  | "atLeast"
  | "atMost"
  | "exp"
  | "power";

export type Operand = Formula | number;

let made = 0;

/** Terms that change nothing are left out as it is written, so a model pays only for the steps that it uses. */
export class Formula {
  private readonly id = ++made;
  /** What has been made from it, so that the same arithmetic is never written twice. */
  private readonly results = new Map<string, Formula>();

  /** A constant has a `number`. What is `steady` is the same in every year, and is worked out once. */
  constructor(
    readonly operation: Operation | "constant" | "variable",
    readonly operands: Formula[],
    readonly isSteady: boolean,
    readonly number?: number
  ) {}

  plus(operand: Operand): Formula {
    const other = formulaOf(operand);
    if (this.number === 0 || other.number === 0) return this.number === 0 ? other : this;
    if (other.operation === "negate") return this.minus(other.operands[0]);
    return this.operation === "negate" ? other.minus(this.operands[0]) : this.apply("add", other);
  }

  minus(operand: Operand): Formula {
    const other = formulaOf(operand);
    if (this.number === 0 || other.number === 0) return this.number === 0 ? other.negated() : this;
    return this.apply("subtract", other);
  }

  times(operand: Operand): Formula {
    const other = formulaOf(operand);
    for (const [a, b] of [
      [this, other],
      [other, this]
    ]) {
      if (a.number === 0) return ZERO;
      if (a.number === 1 || a.number === -1) return a.number > 0 ? b : b.negated();
      if (a.operation === "negate") return a.operands[0].times(b).negated();
    }
    return this.apply("multiply", other);
  }

  /** Many numbers are divided by the same one, and a product is the cheaper. */
  over(operand: Operand): Formula {
    return operand === this ? ONE : this.times(formulaOf(operand).apply("reciprocal"));
  }

  /** Slower than `over`, but exactly 1 for equal numbers. */
  dividedBy(other: Formula): Formula {
    return this.apply("divide", other);
  }

  negated(): Formula {
    return this.operation === "negate" ? this.operands[0] : this.apply("negate");
  }

  /** 1 or 0. */
  exceeds(operand: Operand): Formula {
    return this.apply("exceeds", formulaOf(operand));
  }

  /** This and `atMost` give their bound in place of a NaN. */
  atLeast(bound: Operand): Formula {
    return this.apply("atLeast", formulaOf(bound));
  }

  atMost(bound: Operand): Formula {
    return this.apply("atMost", formulaOf(bound));
  }

  exp(): Formula {
    return this.apply("exp");
  }

  /** It must not be negative. */
  toThe(operand: Operand): Formula {
    const exponent = formulaOf(operand);
    return exponent.number === 1 ? this : this.apply("power", exponent);
  }

  /** Its operation on other operands. */
  on([a, ...others]: Formula[]): Formula {
    const method = ({add: "plus", subtract: "minus", multiply: "times", negate: "negated"} as const)[
      this.operation as string
    ];
    return method ? a[method](others[0]) : a.apply(this.operation as Operation, ...others);
  }

  private apply(operation: Operation, ...others: Formula[]): Formula {
    const operands = [this, ...others];
    const unknowns = operands.filter(({number}) => number === undefined);
    if (unknowns.length === 0) return formulaOf(OPERATIONS[operation].value(this.number!, others[0]?.number ?? NaN));
    const names = operands.map(({id, number}) => (number === undefined ? `#${id}` : number));
    const key = `${operation} ${operation === "add" || operation === "multiply" ? names.sort() : names}`;
    const {results} = unknowns.reduce((a, b) => (a.id > b.id ? a : b));
    const isSteady = operands.every((each) => each.isSteady);
    if (!results.has(key)) results.set(key, new Formula(operation, operands, isSteady));
    return results.get(key)!;
  }
}

export function formulaOf(operand: Operand): Formula {
  return typeof operand === "number" ? new Formula("constant", [], true, operand) : operand;
}

export function variable(isSteady = false): Formula {
  return new Formula("variable", [], isSteady);
}

export const ZERO = formulaOf(0);
export const ONE = formulaOf(1);

/** By halves, so that the additions need not wait for one another. */
export function sum(terms: Formula[]): Formula {
  const half = terms.length >> 1;
  return half === 0 ? (terms[0] ?? ZERO) : sum(terms.slice(0, half)).plus(sum(terms.slice(half)));
}

/** A formula as a plain function, for the little that is worked out one draw at a time. */
export function functionOf(write: (...variables: Formula[]) => Formula): (...values: number[]) => number {
  const variables = Array.from({length: write.length}, () => variable());
  function closureOf(formula: Formula): (values: number[]) => number {
    const {operation, number, operands} = formula;
    const place = variables.indexOf(formula);
    if (operation === "constant") return () => number!;
    if (operation === "variable") return (values) => values[place];
    const [a, b = () => NaN] = operands.map(closureOf);
    const {value} = OPERATIONS[operation];
    return (values) => value(a(values), b(values));
  }
  const closure = closureOf(write(...variables));
  return (...values) => closure(values);
}
