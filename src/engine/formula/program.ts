import {type Code, integer, isNonZero, multiplyIntegers, PAIR_BYTES} from "../wasm/instructions.js";
import {ModuleBuilder, Routine} from "../wasm/module.js";
import {casesOf} from "./cases.js";
import {stagesOf} from "./stages.js";
import {type Assignment, type Place, StatementWriter} from "./statements.js";
import {type Formula, formulaOf, variable} from "./formula.js";

export type {Assignment};

/** Rows of memory, each with a number for every lane. */
export class Block {
  /** The variables for each row: in the year at hand, and in the year after. */
  readonly now: Formula[];
  readonly next: Formula[];

  /** `start` and `stride` are in doubles. A block that `alternates` keeps only two years. */
  constructor(
    variableAt: (row: number, ahead: number) => Formula,
    rows: number,
    readonly start: number,
    readonly stride: number,
    private readonly lanes: number,
    private readonly alternates: boolean
  ) {
    [this.now, this.next] = [0, 1].map((ahead) => Array.from({length: rows}, (_, row) => variableAt(row, ahead)));
  }

  /** Where a row's first lane is in the program's memory. */
  at(row: number, step = 0): number {
    return this.start + (this.alternates ? step & 1 : step) * this.stride + row * this.lanes;
  }
}

/** Does its assignments for the first `lanes` lanes, in each step from `from` up to but not including `to`. */
export type Sweep = (lanes: number, from: number, to: number) => void;

export interface Compiled<Name extends string> {
  memory: Float64Array;
  /** Works out all that is steady, and step 0. Call it whenever a steady row has changed. */
  start(lanes: number): void;
  sweeps: Record<Name, Sweep>;
}

/** Formulas over rows of memory, compiled to WebAssembly that does two lanes in each instruction. */
export class Program {
  private readonly module = new ModuleBuilder();
  private readonly places = new Map<Formula, Place>();
  private readonly seriesValues = new Map<Formula, Float64Array>();

  /** `lanes` is even. */
  constructor(
    readonly lanes: number,
    readonly steps: number
  ) {}

  /** Rows that are `steady` are the same in every step, and those that are `carried` go from one step to the next. */
  block(rows: number, kind: "steady" | "carried" | "yearly", initial?: number): Block {
    const {lanes, module} = this;
    const size = rows * lanes * {steady: 1, carried: 2, yearly: this.steps + 1}[kind];
    const address = initial === undefined ? module.reserve(size) : module.place(new Float64Array(size).fill(initial));
    const stride = kind === "steady" ? 0 : 8 * rows * lanes;
    const alternates = kind === "carried";
    const variableAt = (row: number, ahead: number): Formula =>
      this.variableAt({address: address + 8 * row * lanes, stride, ahead, alternates});
    return new Block(variableAt, rows, address >> 3, stride >> 3, lanes, alternates);
  }

  /** A number for each step, which all lanes share. It is 0 after the last of `values`. */
  series(values: Float64Array): Formula {
    const padded = new Float64Array(this.steps);
    padded.set(values.subarray(0, this.steps));
    if (padded.every((value) => value === 0)) return formulaOf(0);
    const made = this.variableAt({address: this.module.place(padded), stride: 8, ahead: 0, isShared: true});
    this.seriesValues.set(made, padded);
    return made;
  }

  compile<Name extends string>(start: Assignment[], sweeps: Record<Name, Assignment[]>): Compiled<Name> {
    const steadyRows = new Map<Formula, Formula>();
    const rowFor = (formula: Formula): Formula => {
      if (!steadyRows.has(formula)) steadyRows.set(formula, this.block(1, "steady").now[0]);
      return steadyRows.get(formula)!;
    };
    const routines = Object.entries<Assignment[]>(sweeps).map(([name, each]) => [name, this.sweep(each, rowFor)]);
    const steady = [...steadyRows].map(([formula, row]): Assignment => [row, formula]);
    const {memory, call} = this.module.compile<Name | "start">(
      Object.fromEntries([...routines, ["start", this.sweep([...steady, ...start])]])
    );
    return {memory, start: (lanes) => call.start(lanes, 0, 1), sweeps: call};
  }

  private variableAt(place: Place, isSteady = place.stride === 0): Formula {
    const made = variable(isSteady);
    this.places.set(made, place);
    return made;
  }

  /** Steps are the outer loop, so that the lanes of one step overlap in the CPU. */
  private sweep(assignments: Assignment[], rowFor?: (steady: Formula) => Formula): Routine {
    const routine = new Routine(3);
    const [lanes, from, to] = routine.parameters;
    const {module, places} = this;
    const cases = casesOf(assignments, this.seriesValues, this.steps);
    const newRow = (): Formula => this.variableAt({address: module.reserve(this.lanes), stride: 0, ahead: 0}, false);
    const isStaged = rowFor && this.lanes > 2;
    function eachPair(step: Code): void {
      for (const {assignments, serves} of cases)
        routine.when(isNonZero(multiplyIntegers(step, integer(8)), module.place(serves)), () => {
          for (const stage of isStaged ? stagesOf(assignments, newRow) : [assignments])
            routine.repeat(multiplyIntegers(lanes, integer(8)), PAIR_BYTES, (pair) =>
              new StatementWriter({module, routine, places, step, pair, rowFor}).write(stage)
            );
        });
    }
    routine.repeat(to, 1, eachPair, from);
    return routine;
  }
}
