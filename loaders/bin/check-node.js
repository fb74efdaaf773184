// npm only warns of `engines`, and an older Node would fail later with a stack trace. This file must parse in any of them.
import {readFileSync} from "node:fs";

const {engines} = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
const needed = engines.node.replace(">=", "");

if (parseInt(process.versions.node) < Number(needed)) {
  console.error(
    `error: Rorqual needs Node.js ${needed} or later, and this is ${process.versions.node}. Get it from https://nodejs.org.`
  );
  process.exit(1);
}
