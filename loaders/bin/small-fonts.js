// resvg reads a font's whole file again for each glyph that it draws, so most pictures use small copies of the fonts.
import {readFileSync} from "node:fs";
import {createRequire} from "node:module";
import {join} from "node:path";

/** They come with Rorqual, so that all machines give the same bytes. */
export const FONTS = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf", "DejaVuSansCondensed-Oblique.ttf"];

const LATIN = Array.from({length: 256}, (_, code) => String.fromCharCode(code)).filter((each) => /\P{Cc}/u.test(each));

/** All that the small fonts can draw. */
export const COMMON_CHARACTERS = `${LATIN.join("")}μρσχ–—‘’“”…↑→−≤≥`;

/**
 * @param {string} root
 * @param {string} name
 * @returns {string}
 */
export function wholeFontPath(root, name) {
  return createRequire(join(root, "package.json")).resolve(`dejavu-fonts-ttf/ttf/${name}`);
}

/**
 * @param {string} root
 * @param {string} name
 * @returns {Promise<Uint8Array>}
 */
export function smallFont(root, name) {
  const subset = createRequire(join(root, "package.json"))("subset-font");
  return subset(readFileSync(wholeFontPath(root, name)), COMMON_CHARACTERS, {noHinting: true});
}
