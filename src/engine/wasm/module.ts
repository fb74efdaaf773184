import {addIntegers, type Code, integer, integerBelow, load, unsigned} from "./instructions.js";

const INTEGER = 0x7f;
const VECTOR = 0x7b;
const END = 0x0b;
const NO_RESULT = 0x40;
const PAGE_BYTES = 65536;

/** The body of a function whose parameters are integers and which returns nothing. */
export class Routine {
  readonly parameters: Code[];
  private readonly locals: number[] = [];
  private readonly code: Code = [];

  constructor(private readonly parameterCount: number) {
    this.parameters = Array.from({length: parameterCount}, (_, index) => [0x20, index]);
  }

  run(statement: Code): void {
    for (const byte of statement) this.code.push(byte);
  }

  /** Computes a value once, and returns the code that reads it. */
  keep(value: Code, type: "vector" | "integer" = "vector"): Code {
    const local = [0x20, ...unsigned(this.parameterCount + this.locals.length)];
    this.locals.push(type === "vector" ? VECTOR : INTEGER);
    this.assign(local, value);
    return local;
  }

  assign(local: Code, value: Code): void {
    this.run([...value, 0x21, ...local.slice(1)]);
  }

  when(condition: Code, body: () => void): void {
    this.run([...condition, 0x04, NO_RESULT]);
    body();
    this.run([END]);
  }

  /** Runs the body for `start`, `start` + `step`, and so on while below `limit`. */
  repeat(limit: Code, step: number, body: (counter: Code) => void, start: Code = integer(0)): void {
    const counter = this.keep(start, "integer");
    this.when(integerBelow(counter, limit), () => {
      this.run([0x03, NO_RESULT]);
      body(counter);
      this.assign(counter, addIntegers(counter, integer(step)));
      this.run([...integerBelow(counter, limit), 0x0d, 0, END]);
    });
  }

  encode(): {type: Code; body: Code} {
    return {
      type: [0x60, ...list(this.parameters.map(() => [INTEGER])), 0],
      body: sized(list(this.locals.map((type) => [1, type])).concat(this.code, END))
    };
  }
}

/** Lays out a module's memory, and compiles its routines. */
export class ModuleBuilder {
  private bytes = 0;
  private readonly contents: [address: number, values: Float64Array][] = [];
  private readonly shared = new Map<unknown, number>();

  /** The address of room for some doubles. */
  reserve(count: number): number {
    const address = this.bytes;
    this.bytes += Math.ceil(count / 8) * 64;
    return address;
  }

  place(values: Float64Array): number {
    const address = this.reserve(values.length);
    this.contents.push([address, values]);
    return address;
  }

  /** The address of some values that are placed only once for each `key`. */
  placeOnce(key: unknown, make: () => Float64Array): number {
    if (!this.shared.has(key)) this.shared.set(key, this.place(make()));
    return this.shared.get(key)!;
  }

  /** A double in both lanes, or a bit pattern. V8 rebuilds an inline constant at each use, so a load is quicker. */
  constant(value: number | bigint): Code {
    const lanes = typeof value === "number" ? Float64Array.of(value, value) : BigUint64Array.of(value, value);
    return load(
      integer(0),
      this.placeOnce(value, () => new Float64Array(lanes.buffer))
    );
  }

  compile<Name extends string>(
    routines: Record<Name, Routine>
  ): {memory: Float64Array; call: Record<Name, (...values: number[]) => void>} {
    const encoded = Object.entries<Routine>(routines).map(([name, routine]) => ({name, ...routine.encode()}));
    const section = (id: number, entries: Code[]): Code => [id].concat(sized(list(entries)));
    const text = (name: string): Code => sized([...name].map((letter) => letter.charCodeAt(0)));
    const bytes = [
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(
        1,
        encoded.map(({type}) => type)
      ),
      section(
        3,
        encoded.map((_, index) => [index])
      ),
      section(5, [[0, ...unsigned(Math.ceil(this.bytes / PAGE_BYTES))]]),
      section(7, [[...text("memory"), 2, 0], ...encoded.map(({name}, index) => [...text(name), 0, index])]),
      section(
        10,
        encoded.map(({body}) => body)
      )
    ];
    const {exports} = new WebAssembly.Instance(compiled(new Uint8Array(joined(bytes))));
    const memory = new Float64Array((exports.memory as WebAssembly.Memory).buffer);
    for (const [address, values] of this.contents) memory.set(values, address / 8);
    return {memory, call: exports as Record<Name, (...values: number[]) => void>};
  }
}

/** Scenarios mostly share their code, and a module that has run before has already been optimised. */
const recentModules = new Map<string, WebAssembly.Module>();
const MOST_MODULES = 64;

function compiled(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const key = new TextDecoder("latin1").decode(bytes);
  if (recentModules.size >= MOST_MODULES) recentModules.delete(recentModules.keys().next().value!);
  if (!recentModules.has(key)) recentModules.set(key, new WebAssembly.Module(bytes));
  return recentModules.get(key)!;
}

function list(entries: Code[]): Code {
  return unsigned(entries.length).concat(joined(entries));
}

/** As `flat`, which is many times slower. */
function joined(parts: Code[]): Code {
  const code: Code = [];
  for (const part of parts) for (const byte of part) code.push(byte);
  return code;
}

function sized(code: Code): Code {
  return unsigned(code.length).concat(code);
}
