import {xoroshiro128plusFromState} from "pure-rand/generator/xoroshiro128plus";

/** A seeded source of random numbers. Streams of one seed are independent of each other. */
export class Random {
  private readonly generator: {next(): number};
  /** Normals come in pairs, and this many are left of the last. */
  private readonly normals = new Float64Array(2);
  private normalsLeft = 0;

  constructor(seed: number, stream: number) {
    // Neighbouring seeds would otherwise start from nearly the same state.
    const high = scramble(Math.floor(seed / 2 ** 32) + scramble(stream + 1));
    const state = [1, 2, 3, 4].map((word) =>
      scramble(scramble(seed + Math.imul(word, 0x9e3779b9)) ^ scramble(high + word))
    );
    this.generator = xoroshiro128plusFromState(state);
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return ((this.generator.next() >>> 0) + 0.5) / 2 ** 32;
  }

  /** Standard normal. It is short so that V8 inlines it, which spares an allocation. */
  normal(): number {
    if (this.normalsLeft === 0) this.drawNormals();
    return this.normals[--this.normalsLeft];
  }

  /** By Marsaglia's polar method. */
  private drawNormals(): void {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.normals[0] = y * scale;
      this.normals[1] = x * scale;
      this.normalsLeft = 2;
      return;
    }
  }
}

export function createRandom(seed: number, stream = 0): Random {
  return new Random(seed, stream);
}

/** MurmurHash3's finalising mix of a 32-bit word. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
