// The hot loop: the age-structured dynamics and their adjoint as WebAssembly, with the two sexes in one instruction.
// test/engine/catch-at-age/likelihood.test.ts holds it to plain arithmetic, and its gradient to differences.
import {
  add,
  addIntegers,
  and,
  type Code,
  divide,
  firstLanes,
  greater,
  integer,
  isNonZero,
  load,
  maximum,
  multiply,
  multiplyIntegers,
  PAIR_BYTES,
  secondLanes,
  store,
  subtract
} from "../wasm/instructions.js";
import {ModuleBuilder, Routine} from "../wasm/module.js";
import {generalPower} from "../wasm/power.js";
import type {LifeHistory} from "./biology.js";
import type {Stock} from "./stock.js";

/**
 * The least share of an age class that a year's catches leave. The floor lets a search pass through stocks that are
 * too small for their catches. A fit that ends on it is refused.
 */
export const LEAST_ESCAPE = 1e-4;

/** Catches that go through one pair of selectivity curves. */
export interface Fishery {
  /** By year, then sex. */
  catches: Float64Array;
  isEstimated: boolean;
}

/** Every array holds pairs of a male and a female value. Each `by…` is the derivative of −ln L by that thing. */
export interface Kernel {
  /** In, in both places. */
  K: Float64Array;
  /** By year, then age. The caller puts the likelihood's direct derivatives in `byNumbers` before `propagate`. */
  numbers: Float64Array;
  escape: Float64Array;
  byNumbers: Float64Array;
  /** By year, in both places. */
  matureFemales: Float64Array;
  /** `selected` is in, and like `bySelected` it is by age. `available` is Σ selectivity × numbers, by year. */
  fisheries: Record<"selected" | "bySelected" | "available", Float64Array>[];
  /** The two add up to the derivative. */
  byLogK: Float64Array;
  project(): void;
  /** From the last observed year only. Nothing later bears on the likelihood, and a projection may end in 0/0. */
  propagate(): void;
}

const START = integer(0);

export function buildKernel({life, years, observedYears}: Stock, fisheries: Fishery[]): Kernel {
  const layout = layOut(life, years, fisheries);
  const {module, at, ages} = layout;
  const {memory, call} = module.compile({
    project: projectRoutine(layout),
    propagate: propagateRoutine(layout, observedYears)
  });
  const view = (address: number, pairs: number): Float64Array => memory.subarray(address / 8, address / 8 + 2 * pairs);
  return {
    ...call,
    K: view(at.K, 1),
    numbers: view(at.numbers, years * ages),
    escape: view(at.escape, years * ages),
    byNumbers: view(at.byNumbers, years * ages),
    matureFemales: view(at.mature, years),
    fisheries: layout.fisheries.map(({selected, bySelected, available}) => ({
      selected: view(selected, ages),
      bySelected: view(bySelected, ages),
      available: view(available, years)
    })),
    byLogK: view(at.byLogK, 1)
  };
}

type Layout = ReturnType<typeof layOut>;

function layOut(life: LifeHistory, years: number, fisheries: Fishery[]) {
  const module = new ModuleBuilder();
  const ages = life.survival.length;
  const pairs = (count: number): number => module.reserve(2 * count);
  const placePairs = (count: number, valueAt: (index: number) => number): number =>
    module.place(new Float64Array(2 * count).map((_, cell) => valueAt(cell >> 1)));
  // The last year's survivors need somewhere to go, and their plus group spills one place further.
  const cells = (years + 1) * ages + 1;
  const at = {
    K: pairs(1),
    byLogK: pairs(1),
    unfished: placePairs(ages, (age) => life.unfished[age]),
    survival: placePairs(ages, (age) => life.survival[age]),
    // The share of each age's survivors that are mature females next year.
    maturing: module.place(
      new Float64Array(2 * ages).map((_, cell) => (cell % 2) * life.maturity[Math.min((cell >> 1) + 1, ages - 1)])
    ),
    numbers: pairs(cells),
    escape: pairs(cells),
    byNumbers: pairs(cells),
    byEscape: pairs(ages),
    mature: pairs(years + 1),
    birthSlope: pairs(years + 1)
  };
  return {
    module,
    life,
    years,
    ages,
    at,
    yearBytes: ages * PAIR_BYTES,
    fisheries: fisheries.map(({catches, isEstimated}) => ({
      isEstimated,
      catches: module.place(catches),
      isOpen: placePairs(years, (year) => catches[2 * year] + catches[2 * year + 1]),
      selected: pairs(ages),
      bySelected: pairs(ages),
      available: pairs(years)
    }))
  };
}

/** The loops over one year's ages. `age` is an offset in arrays by age, and `cell` in those by year and age. */
function ageLoops(routine: Routine, {ages, yearBytes}: Layout, year: Code) {
  const first = routine.keep(multiplyIntegers(year, integer(ages)), "integer");
  const each = (body: (age: Code, cell: Code) => void, bytes = yearBytes): void =>
    routine.repeat(integer(bytes), PAIR_BYTES, (age) => body(age, routine.keep(addIntegers(first, age), "integer")));
  const total = (term: (age: Code, cell: Code) => Code, start: Code): Code => {
    const sum = routine.keep(start);
    each((age, cell) => routine.assign(sum, add(sum, term(age, cell))));
    return sum;
  };
  return {first, each, total};
}

function projectRoutine(layout: Layout): Routine {
  const {module, life, at, yearBytes} = layout;
  const routine = new Routine(0);
  const [zero, one] = [module.constant(0), module.constant(1)];
  const K = load(START, at.K);
  ageLoops(routine, layout, START).each((age) => {
    routine.run(store(age, at.numbers, multiply(K, load(age, at.unfished))));
    routine.run(store(age, at.escape, one));
  });
  routine.run(store(START, at.mature, K));

  routine.repeat(integer(layout.years * PAIR_BYTES), PAIR_BYTES, (year) => {
    const {first, each, total} = ageLoops(routine, layout, year);
    for (const {catches, isOpen, selected, available} of layout.fisheries) {
      routine.when(isNonZero(year, isOpen), () => {
        const whales = total((age, cell) => multiply(load(age, selected), load(cell, at.numbers)), zero);
        routine.run(store(year, available, whales));
        const rate = routine.keep(divide(load(year, catches), whales));
        each((age, cell) =>
          routine.run(store(cell, at.escape, subtract(load(cell, at.escape), multiply(rate, load(age, selected)))))
        );
      });
    }
    const maturing = total((age, cell) => {
      const escape = routine.keep(maximum(module.constant(LEAST_ESCAPE), load(cell, at.escape)));
      const survivors = routine.keep(multiply(multiply(load(cell, at.numbers), escape), load(age, at.survival)));
      routine.run(store(cell, at.escape, escape));
      routine.run(store(cell, at.escape + yearBytes, one));
      routine.run(store(cell, at.numbers + yearBytes + PAIR_BYTES, survivors));
      return multiply(survivors, load(age, at.maturing));
    }, zero);
    const plusGroup = at.numbers + 2 * yearBytes - PAIR_BYTES;
    routine.run(store(first, plusGroup, add(load(first, plusGroup), load(first, plusGroup + PAIR_BYTES))));

    const mature = routine.keep(secondLanes(maturing, maturing));
    const crowding = generalPower(module, routine, divide(mature, K), module.constant(life.compensation));
    const room = add(one, multiply(module.constant(life.resilience), subtract(one, crowding)));
    const births = routine.keep(multiply(module.constant(life.birthRate), maximum(zero, room)));
    const feedback = multiply(module.constant(life.birthRate * life.resilience * life.compensation), crowding);
    routine.run(store(year, at.mature + PAIR_BYTES, mature));
    routine.run(store(year, at.birthSlope + PAIR_BYTES, and(greater(births, zero), subtract(births, feedback))));
    routine.run(store(first, at.numbers + yearBytes, multiply(multiply(module.constant(0.5), births), mature)));
  });
  return routine;
}

/** `projectRoutine` in reverse: each round carries the derivatives from the next year back to `year`. */
function propagateRoutine(layout: Layout, years: number): Routine {
  const {module, at, yearBytes} = layout;
  const routine = new Routine(0);
  const [zero, half] = [module.constant(0), module.constant(0.5)];
  const addTo = (address: Code, offset: number, value: Code): void =>
    routine.run(store(address, offset, add(load(address, offset), value)));
  const byLogK = routine.keep(zero);

  routine.repeat(integer((years - 1) * PAIR_BYTES), PAIR_BYTES, (done) => {
    const lastButOne = integer((years - 2) * PAIR_BYTES);
    const year = routine.keep(addIntegers(lastButOne, multiplyIntegers(done, integer(-1))), "integer");
    const {first, each, total} = ageLoops(routine, layout, year);
    const byCalves = routine.keep(load(first, at.byNumbers + yearBytes));
    const byBirths = routine.keep(multiply(half, add(firstLanes(byCalves, byCalves), secondLanes(byCalves, byCalves))));
    const byMature = routine.keep(multiply(byBirths, load(year, at.birthSlope + PAIR_BYTES)));
    // Births scale with mature females and K together, so the part that is not due to the first is due to K.
    const dueToMature = multiply(half, multiply(byMature, load(year, at.mature + PAIR_BYTES)));
    routine.assign(byLogK, add(byLogK, subtract(multiply(byBirths, load(first, at.numbers + yearBytes)), dueToMature)));

    const survive = (age: Code, cell: Code, ageing: number): void => {
      const byOlder = add(load(cell, at.byNumbers + yearBytes + ageing), multiply(byMature, load(age, at.maturing)));
      const bySurvivors = routine.keep(multiply(byOlder, load(age, at.survival)));
      const escape = routine.keep(load(cell, at.escape));
      const isFree = greater(escape, module.constant(LEAST_ESCAPE));
      addTo(cell, at.byNumbers, multiply(bySurvivors, escape));
      routine.run(store(age, at.byEscape, and(isFree, multiply(bySurvivors, load(cell, at.numbers)))));
    };
    const plusGroup = yearBytes - PAIR_BYTES;
    each((age, cell) => survive(age, cell, PAIR_BYTES), plusGroup);
    survive(integer(plusGroup), addIntegers(first, integer(plusGroup)), 0);

    for (const {catches, isOpen, isEstimated, selected, bySelected, available} of layout.fisheries) {
      routine.when(isNonZero(year, isOpen), () => {
        const rate = routine.keep(divide(load(year, catches), load(year, available)));
        const exposure = total((age) => multiply(load(age, at.byEscape), load(age, selected)), zero);
        const byAvailable = routine.keep(multiply(exposure, divide(rate, load(year, available))));
        each((age, cell) => {
          addTo(cell, at.byNumbers, multiply(byAvailable, load(age, selected)));
          if (!isEstimated) return;
          const throughEscape = multiply(load(age, at.byEscape), rate);
          addTo(age, bySelected, subtract(multiply(byAvailable, load(cell, at.numbers)), throughEscape));
        });
      });
    }
  });
  const {total} = ageLoops(routine, layout, START);
  routine.run(
    store(
      START,
      at.byLogK,
      total((age) => multiply(load(age, at.byNumbers), load(age, at.numbers)), byLogK)
    )
  );
  return routine;
}
