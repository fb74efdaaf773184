import {join} from "node:path";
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
  log.info(`Wrote the site to ${out}. To read it, run "rorqual preview", or open ${join(out, "ID", "report.html")}.`);
}
