// Prints the CPU-seconds of a warm what-if refit of the base case, the middle of five. Arguments: FOLDER [first].
import {answerQuestion} from "../../loaders/fit/what-if.js";
import {readAssessment, readSource} from "../../loaders/read/index.js";

const WARM_UPS = 2;

const [folder, first] = process.argv.slice(2);
const [{scenarios}, source] = await Promise.all([readAssessment(folder), readSource(folder)]);
const stock = scenarios[0].input.stocks[0].name;

const seconds = Array.from({length: WARM_UPS + 5}, (_, turn) => {
  const changes = {stocks: {[stock]: {r: {uniform: [0, 0.1 + turn / 1000]}}}};
  const before = process.cpuUsage();
  const outcome = answerQuestion(
    {source, settings: {}, posteriors: []},
    {scenario: scenarios[0].name, changes, pointOnly: first !== undefined},
    () => {}
  );
  if ("problems" in outcome) throw new Error(outcome.problems.join(" "));
  const {user, system} = process.cpuUsage(before);
  return (user + system) / 1e6;
});
console.log(seconds.slice(WARM_UPS).sort((a, b) => a - b)[2]);
