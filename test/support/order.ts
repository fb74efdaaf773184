import {BaseSequencer, type TestSpecification} from "vitest/node";

/** The first of these builds `data/`, so that the site is there when the other browser tests ask for it. */
const LONGEST = [
  "browser/pages",
  "site/package",
  "site/build",
  "site/framework",
  "release/release",
  "production/expected"
];

/** Long files start first, whatever their project, so that no core idles at the end while another finishes one. */
export class LongestFirst extends BaseSequencer {
  async sort(files: TestSpecification[]) {
    const rankOf = ({moduleId, project}: TestSpecification) => {
      const listed = LONGEST.findIndex((name) => moduleId.includes(`/${name}`));
      return listed >= 0 ? listed : LONGEST.length + Number(project.name.startsWith("quick"));
    };
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
