import {normalCdf, normalQuantile} from "../statistics/normal.js";
import {clamp, type Distribution} from "./distribution.js";

export function uniform([low, high]: number[]): Distribution {
  return {
    low,
    high,
    cdf: (value) => clamp((value - low) / (high - low), 0, 1),
    quantile: (probability) => low + probability * (high - low),
    logDensity: () => 0
  };
}

export function normal([mean, sd]: number[]): Distribution {
  return {
    low: -Infinity,
    high: Infinity,
    cdf: (value) => normalCdf((value - mean) / sd),
    quantile: (probability) => mean + sd * normalQuantile(probability),
    logDensity: (value) => -0.5 * ((value - mean) / sd) ** 2
  };
}

export function exponential([rate]: number[]): Distribution {
  return {
    low: 0,
    high: Infinity,
    cdf: (value) => (value > 0 ? -Math.expm1(-rate * value) : 0),
    quantile: (probability) => -Math.log1p(-probability) / rate,
    logDensity: (value) => -rate * value
  };
}

export function logUniform([low, high]: number[]): Distribution {
  return {...exponentOf(uniform([Math.log(low), Math.log(high)])), low, high};
}

export function logNormal(parameters: number[]): Distribution {
  return exponentOf(normal(parameters));
}

function exponentOf({cdf, quantile, logDensity}: Distribution): Distribution {
  return {
    low: 0,
    high: Infinity,
    cdf: (value) => (value > 0 ? cdf(Math.log(value)) : 0),
    quantile: (probability) => Math.exp(quantile(probability)),
    logDensity: (value) => logDensity(Math.log(value))
  };
}
