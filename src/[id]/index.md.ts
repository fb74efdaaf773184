// The report's page: the author's report.md or the default report, numbered, under the cell that loads its results.
import {loaderSite, log, parameter} from "../../loaders/site/loader.js";
import {pageSource} from "../../loaders/site/page-source.js";
import {reportOf} from "../../loaders/site/reports.js";

const site = await loaderSite();
const assessment = site.assessmentAt(parameter("id"));
const report = await reportOf(site, assessment);
for (const warning of report.warnings) log.warn(warning);

process.stdout.write(pageSource(report));
