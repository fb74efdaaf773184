// An assessment's Arrow and CSV files, and the tables that its pages draw.
import {runLoader} from "../../loaders/site/loader.js";
import {resultArchive} from "../../loaders/site/results.js";

await runLoader(resultArchive);
