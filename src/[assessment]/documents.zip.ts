// An assessment's report, run once and written as a page, as one HTML file and for Word.
import {documentArchive} from "../../loaders/site/documents.js";
import {runLoader} from "../../loaders/site/loader.js";

await runLoader(documentArchive);
