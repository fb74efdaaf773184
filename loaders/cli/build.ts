import {HTML_EXPORT} from "../site/members.js";
import {checkOutput, publish} from "../site/publish.js";
import {buildSite} from "../site/site.js";
import {terminalLog} from "./log.js";

export interface BuildOptions {
  out: string;
  cache: string;
  previous?: string;
  workers?: number;
}

export async function build(data: string, {out, ...options}: BuildOptions): Promise<void> {
  const log = terminalLog();
  checkOutput(out);
  await publish(await buildSite(data, {...options, log}), out);
  log.info(
    `Wrote the site to ${out}. Read it through "rorqual preview" or any web server; each ${HTML_EXPORT} also opens from disk.`
  );
}
