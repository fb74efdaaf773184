// An assessment's report for Word. It is slow to make and no page needs it, so it is made while the pages are built.
import {wordArchive} from "../../loaders/export/word/archive.js";
import {runLoader} from "../../loaders/site/loader.js";

await runLoader(wordArchive);
