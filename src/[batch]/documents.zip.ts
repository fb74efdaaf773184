// An assessment's report, run once and written as a page and as one HTML file.
import {documentArchive} from "../../loaders/site/documents.js";
import {runLoader} from "../../loaders/site/loader.js";

await runLoader(documentArchive);
