import {InputError} from "../../loaders/errors.js";
import {loaderSite, parameter} from "../../loaders/site/loader.js";
import {reportOf} from "../../loaders/site/reports.js";

const site = await loaderSite();
const assessment = site.assessmentAt(parameter("id"));
const {id} = assessment;
const changes = (await site.changes()).find((each) => each.id === id);
if (!changes) {
  throw new InputError([{file: id, problem: "There are no previous data.", mend: "Name them in RORQUAL_PREVIOUS."}]);
}

const {outgrown} = await reportOf(site, assessment);
process.stdout.write(JSON.stringify({...changes, outgrown}));
