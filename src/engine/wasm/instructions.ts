// The few WebAssembly instructions that the projection needs, as functions from operands' code to the result's code.
// A `Code` of two doubles is the usual operand; the names say where it is something else.

export type Code = number[];

export const PAIR_BYTES = 16;

export function unsigned(value: number): Code {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

const simd = (opcode: number): Code => [0xfd, ...unsigned(opcode)];
const binary =
  (operation: Code) =>
  (left: Code, right: Code): Code =>
    left.concat(right, operation);

export const add = binary(simd(0xf0));
export const subtract = binary(simd(0xf1));
export const multiply = binary(simd(0xf2));
export const divide = binary(simd(0xf3));
/** Both give their first operand when the second is NaN. */
export const minimum = binary(simd(0xf6));
export const maximum = binary(simd(0xf7));
/** A mask of ones in each lane where it holds. */
export const greater = binary(simd(0x4a));
export const and = binary(simd(0x4e));
export const or = binary(simd(0x50));
export const addBits = binary(simd(0xce));
export const shiftBitsLeft = binary(simd(0xcb));
export const shiftBitsRight = binary(simd(0xcd));
export const absolute = (value: Code): Code => value.concat(simd(0xec));
export const sum = (terms: Code[]): Code => terms.reduce(add);

const bytesFrom = (start: number): Code => Array.from({length: 8}, (_, i) => start + i);
export const firstLanes = binary([...simd(0x0d), ...bytesFrom(0), ...bytesFrom(16)]);
export const secondLanes = binary([...simd(0x0d), ...bytesFrom(8), ...bytesFrom(24)]);

export const integer = (value: number): Code => [0x41, ...signed(value)];
export const addIntegers = binary([0x6a]);
export const multiplyIntegers = binary([0x6c]);
export const andIntegers = binary([0x71]);
export const shiftIntegerRight = binary([0x76]);
export const integerBelow = binary([0x48]);
/** The high 32 bits of a lane, as an integer. */
export const highWord = (value: Code, lane: 0 | 1): Code => [...value, ...simd(0x1b), 2 * lane + 1];

export const load = (address: Code, offset: number): Code => [...address, ...simd(0x00), 3, ...unsigned(offset)];
export const loadIntoBoth = (address: Code, offset: number): Code => [
  ...address,
  ...simd(0x0a),
  3,
  ...unsigned(offset)
];
export const store = (address: Code, offset: number, value: Code): Code => [
  ...address,
  ...value,
  ...simd(0x0b),
  3,
  ...unsigned(offset)
];
/** Whether the double at an address is other than zero, as an integer. */
export const isNonZero = (address: Code, offset: number): Code => [
  ...address,
  0x29,
  3,
  ...unsigned(offset),
  0x42,
  0,
  0x52
];
