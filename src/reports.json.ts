// What the front page and the sidebar say of each assessment.
import {loaderSite} from "../loaders/site/loader.js";
import {listedReports} from "../loaders/site/page-source.js";
import {reportOf} from "../loaders/site/reports.js";

const site = await loaderSite();
const reports = [];
for (const assessment of site.assessments) reports.push(await reportOf(site, assessment));
const removed = (await site.changes()).filter(({status}) => status === "removed").map(({title}) => title);

process.stdout.write(JSON.stringify(listedReports(reports, removed)));
