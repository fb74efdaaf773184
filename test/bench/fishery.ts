// Prints the CPU-seconds that an effective draw takes, in a process's first fit of the model that JAGS is given.
import {fit} from "../engine/production/builders.js";
import {fishery} from "../engine/production/process-error/models.js";

const before = process.cpuUsage();
const {diagnostics} = fit(fishery(), {draws: 5000});
const {user, system} = process.cpuUsage(before);
console.log((user + system) / 1e6 / diagnostics.effectiveSampleSize);
