import { expect, test } from "vitest";
import { companionFiles } from "../src/files.js";
import { small } from "./small-report.js";

test("each figure has a caption and a label for Quarto, each table a CSV file, and users' text stays text", () => {
  const { "captions.md": captions, ...tables } = companionFiles(small, "png");
  expect(captions).toContain("![SSB. How to read it.](ssb.png){#fig-ssb}");
  expect(captions).toContain("| b | \\-2.000 |\n\n: Catch options {#tbl-catch-options}");
  expect(captions).not.toMatch(/<b>|\*x\*|\[a\]\(|\{\{/);
  expect(Object.keys(tables)).toEqual(["table-catch-options.csv"]);
  expect(tables["table-catch-options.csv"]).toMatch(/^Option,Catch\n'=A1.*,12345.678\nb,-2\n$/);
});
