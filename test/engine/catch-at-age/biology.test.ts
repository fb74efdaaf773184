import {greatest, range, sum} from "d3";
import {expect, test} from "vitest";
import {densityDependence, lifeHistory} from "../../../src/engine/catch-at-age/biology.js";

const mortality = range(21).map((age) => Math.max(0.085, 0.0775 + 0.001875 * age));
const biology = {mortality, maturity: {age50: 7, width: 1.2, firstAge: 5}, msyl: 0.6};

test.each([
  [0.01, 0.12053, 2.38475],
  [0.04, 0.48523, 2.37389]
])("MSYR %f gives Kitakado and Maeda's A and z, with the ogive that they imply", (msyr, resilience, compensation) => {
  const survival = Float64Array.from(mortality, (rate) => Math.exp(-rate));
  const ogive = survival.map((_, age) => (age < 4 ? 0 : age === 20 ? 1 : 1 / (1 + Math.exp((7 - age) / 1.2))));
  const derived = densityDependence(survival, ogive, {msyr, msyl: 0.6});
  expect(derived.resilience).toBeCloseTo(resilience, 5);
  expect(derived.compensation).toBeCloseTo(compensation, 5);
});

// These come from an independent implementation. The second is 0.00001 above the value here, which the next test checks.
test.each([
  [0.01, 0.12069],
  [0.04, 0.4862]
])("MSYR %f gives a slightly higher A with the ogive of the fit", (msyr, resilience) => {
  expect(lifeHistory({...biology, msyr}).resilience).toBeCloseTo(resilience, 4);
});

test("a stock with derived A and z yields most at MSYR, where it settles at MSYL", () => {
  const {survival, maturity, unfished, birthRate, resilience, compensation} = lifeHistory({
    ...biology,
    msyr: 0.03,
    msyl: 0.7
  });
  const settle = (rate) => {
    let [females, mature] = [[...unfished], 1];
    for (let year = 0; year < 1500; year++) {
      const left = females.map((whales, age) => whales * (1 - rate * maturity[age]) * survival[age]);
      females = [0, ...left.slice(0, 19), left[19] + left[20]];
      mature = sum(females, (whales, age) => whales * maturity[age]);
      females[0] = 0.5 * birthRate * mature * (1 + resilience * (1 - mature ** compensation));
    }
    return {rate, mature};
  };
  const best = greatest([0.029, 0.0298, 0.03, 0.0302, 0.031].map(settle), ({rate, mature}) => rate * mature);
  expect(best.rate).toBe(0.03);
  expect(best.mature).toBeCloseTo(0.7, 6);
});

test("a given A or z is kept, and only the other is derived", () => {
  const derived = lifeHistory({...biology, msyr: 0.04});
  expect(lifeHistory({...biology, msyr: 0.04, resilience: 0})).toMatchObject({
    resilience: 0,
    compensation: derived.compensation
  });
  const linear = lifeHistory({...biology, msyr: 0.04, compensation: 1});
  expect(linear.compensation).toBe(1);
  expect(linear.resilience * 0.4).toBeCloseTo(derived.resilience * (1 - 0.6 ** derived.compensation), 12);
});

test("an MSY level that no compensation reaches is refused, with one that would do", () => {
  expect(() => lifeHistory({...biology, msyr: 0.04, msyl: 0.3})).toThrow(
    expect.objectContaining({details: {subject: "biology.msyl", mend: expect.stringMatching(/above 0\.3\d\d/)}})
  );
});
