// Fits every scenario in a data folder, and prints a hash of the result files. Arguments: DATA WORKERS [checks].
import {createHash} from "node:crypto";
import {fitAssessments} from "../../loaders/fit/assessments.js";
import {readDataFolder} from "../../loaders/read/index.js";
import {resultFiles} from "../../loaders/write/results.js";

const [data, workers, checks] = process.argv.slice(2);
const assessments = await readDataFolder(data);
const started = performance.now();
const results = await fitAssessments(assessments, {data, workers: Number(workers), review: checks !== undefined});
const seconds = (performance.now() - started) / 1000;
const hash = createHash("sha256");
for (const result of results) for (const bytes of resultFiles(result).values()) hash.update(bytes);
console.log(JSON.stringify({seconds, hash: hash.digest("hex"), scenarios: results.flatMap(({fits}) => fits).length}));
