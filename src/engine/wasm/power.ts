// Two ways to raise a pair of numbers to a power, since WebAssembly has no instruction for it.
import {power} from "../statistics/power.js";
import {
  add,
  addBits,
  and,
  andIntegers,
  type Code,
  divide,
  firstLanes,
  highWord,
  integer,
  load,
  maximum,
  minimum,
  multiply,
  or,
  secondLanes,
  shiftBitsLeft,
  shiftBitsRight,
  shiftIntegerRight,
  subtract
} from "./instructions.js";
import type {ModuleBuilder, Routine} from "./module.js";

/** Adding this rounds a double to a whole number, and leaves that number in its low bits. */
const ROUNDER = 1.5 * 2 ** 52;

const ONE_BITS = 0x3ff0000000000000n;
const ROOT_HALF_BITS = 0x3fe6a09e667f3bcdn;
const MANTISSA_BITS = 0x000fffffffffffffn;

/** A mantissa's leading bits choose its piece of the table. */
const PIECE_BITS = 8;
const PIECES = 1 << PIECE_BITS;
const EXPONENTS = 2048;
/** Up to this, a table is right to eight digits. With the usual exponents it is right to twelve. */
export const LARGEST_FIXED_EXPONENT = 12;

/** The cubics that meet x^exponent and its slope at even steps from 1 to 2, and then the power of each power of two. */
export function powerTable(exponent: number): Float64Array {
  const table = new Float64Array(4 * PIECES + EXPONENTS + 1);
  for (let piece = 0; piece < PIECES; piece++) {
    const [from, to] = [1 + piece / PIECES, 1 + (piece + 1) / PIECES];
    const [low, high] = [power(from, exponent), power(to, exponent)];
    const [first, mean, last] = [(exponent * low) / from, (high - low) * PIECES, (exponent * high) / to];
    table.set([low, first, (3 * mean - 2 * first - last) * PIECES, (first + last - 2 * mean) * PIECES ** 2], 4 * piece);
  }
  for (let bits = 1; bits < EXPONENTS; bits++)
    table[4 * PIECES + bits] = Math.exp(Math.max(-345, Math.min(345, exponent * (bits - 1023) * Math.LN2)));
  return table;
}

/** By table, which is the quicker way. `base` must not be negative. */
export function fixedPower(module: ModuleBuilder, routine: Routine, base: Code, exponent: number): Code {
  const table = module.placeOnce(`power ${exponent}`, () => powerTable(exponent));
  const bits = routine.keep(base);
  const words = ([0, 1] as const).map((lane) => routine.keep(highWord(bits, lane), "integer"));
  const field = (word: Code, shift: number, mask: number): Code =>
    andIntegers(shiftIntegerRight(word, integer(shift)), integer(mask));
  const pieces = words.map((word) => routine.keep(field(word, 15 - PIECE_BITS, 32 * (PIECES - 1)), "integer"));
  const coefficients = [0, 16].flatMap((half) => {
    const [left, right] = pieces.map((piece) => routine.keep(load(piece, table + half)));
    return [firstLanes(left, right), secondLanes(left, right)];
  });
  const [left, right] = words.map((word) => load(field(word, 17, 8 * (EXPONENTS - 1)), table + 32 * PIECES));
  const within = or(and(bits, module.constant(MANTISSA_BITS >> BigInt(PIECE_BITS))), module.constant(1));
  const offset = routine.keep(subtract(within, module.constant(1)));
  return multiply(polynomial(routine, coefficients, offset), firstLanes(left, right));
}

/** 2^(exponent · log₂ base) by series, to about twelve digits, for any exponent. `base` must not be negative. */
export function generalPower(module: ModuleBuilder, routine: Routine, base: Code, exponent: Code): Code {
  const constant = (value: number | bigint): Code => module.constant(value);
  // base = 2^whole · mantissa, with the mantissa between √½ and √2.
  const bits = routine.keep(addBits(base, constant(ONE_BITS - ROOT_HALF_BITS)));
  const whole = subtract(or(shiftBitsRight(bits, integer(52)), constant(2 ** 52)), constant(2 ** 52 + 1023));
  const mantissa = routine.keep(addBits(and(bits, constant(MANTISSA_BITS)), constant(ROOT_HALF_BITS)));
  const ratio = routine.keep(divide(subtract(mantissa, constant(1)), add(mantissa, constant(1))));
  const atanhSeries = Array.from({length: 7}, (_, k) => constant((2 * Math.LOG2E) / (2 * k + 1)));
  const logarithm = add(whole, multiply(ratio, polynomial(routine, atanhSeries, routine.keep(multiply(ratio, ratio)))));
  return powerOfTwo(module, routine, multiply(exponent, logarithm));
}

export function exponential(module: ModuleBuilder, routine: Routine, exponent: Code): Code {
  return powerOfTwo(module, routine, multiply(exponent, module.constant(Math.LOG2E)));
}

function powerOfTwo(module: ModuleBuilder, routine: Routine, exponent: Code): Code {
  const constant = (value: number): Code => module.constant(value);
  const product = routine.keep(minimum(constant(500), maximum(constant(-500), exponent)));
  const rounded = routine.keep(add(product, constant(ROUNDER)));
  const fraction = routine.keep(subtract(product, subtract(rounded, constant(ROUNDER))));
  const expSeries = [1];
  for (let k = 1; k <= 10; k++) expSeries.push((expSeries[k - 1] * Math.LN2) / k);
  return routine.keep(
    addBits(polynomial(routine, expSeries.map(constant), fraction), shiftBitsLeft(rounded, integer(52)))
  );
}

/** By Estrin's scheme, whose terms need not wait for one another. `x` is a local. */
function polynomial(routine: Routine, coefficients: Code[], x: Code): Code {
  const pairs = coefficients.flatMap((low, k) =>
    k % 2 ? [] : [k + 1 < coefficients.length ? add(low, multiply(coefficients[k + 1], x)) : low]
  );
  return pairs.length === 1 ? pairs[0] : polynomial(routine, pairs, routine.keep(multiply(x, x)));
}
