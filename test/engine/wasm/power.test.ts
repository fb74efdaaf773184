import {range} from "d3";
import {expect, it} from "vitest";
import {type Code, integer, load, store} from "../../../src/engine/wasm/instructions.js";
import {ModuleBuilder, Routine} from "../../../src/engine/wasm/module.js";
import {fixedPower, generalPower} from "../../../src/engine/wasm/power.js";

const BASES = [0, 1e-30, 1e-4, 1, 7.3, 1e6, ...range(0.0003, 2, 0.0005)];

function evaluate(power: (module: ModuleBuilder, routine: Routine, base: Code) => Code) {
  const module = new ModuleBuilder();
  const address = module.place(Float64Array.from(BASES));
  const routine = new Routine(0);
  routine.repeat(integer(8 * BASES.length), 16, (pair) =>
    routine.run(store(pair, address, power(module, routine, routine.keep(load(pair, address)))))
  );
  const {memory, call} = module.compile({routine});
  call.routine();
  return memory.subarray(address / 8, address / 8 + BASES.length);
}

it.each([0.3, 1, 2.39, 11.22])("the series gives x^%d to eleven digits", (exponent) => {
  evaluate((module, routine, base) => generalPower(module, routine, base, module.constant(exponent))).forEach(
    (value, i) => expect(Math.abs(value - BASES[i] ** exponent)).toBeLessThan(2e-11 * BASES[i] ** exponent + 1e-90)
  );
});

it.each([0.3, 1, 1.5, 2, 2.39, 5.04, 11.22])(
  "the table gives x^%d to eight digits, and is exact at 0 and 1",
  (exponent) => {
    const values = evaluate((module, routine, base) => fixedPower(module, routine, base, exponent));
    values.forEach((value, i) => expect(Math.abs(value - BASES[i] ** exponent)).toBeLessThan(1e-8 * value + 1e-90));
    expect([values[0], values[3]]).toEqual([0, 1]);
  }
);
