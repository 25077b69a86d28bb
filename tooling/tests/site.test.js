import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkLinks } from "../site/links.js";
import { readManual } from "../site/manual.js";
import { renderMarkdown } from "../site/markdown.js";
import { writeManual } from "../site/pages.js";
import { temporaryFolder } from "../src/testing.js";

function folderWith(files) {
  const folder = temporaryFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

test("each kind of broken link is found, and whole ones are not", () => {
  const folder = folderWith({
    "index.html": `<a href="manual/a.html#größe"></a> <a href="workbench/"></a> <a href="https://example.org/x"></a>
      <a href="manual/A.html"></a> <a href="manual/a.html#gone"></a> <a href="/index.html"></a> <a href="#nowhere"></a>`,
    "manual/a.html":
      '<h2 id="größe"></h2> <img src="gone.png"> <a href="../index.html"></a> <a href="../../x.html"></a>',
    "workbench/index.html": '<script src="app.js"></script>',
    "workbench/app.js": 'help("a.html#lost"); download("report.html");',
  });
  expect(checkLinks(folder, ["manual/b.html"]).problems.sort()).toEqual([
    "index.html: links to #nowhere, which has no such heading.",
    "index.html: links to /index.html, which is outside the site.",
    "index.html: links to manual/A.html, which is not there.",
    "index.html: links to manual/a.html#gone, which has no such heading.",
    "index.html: links to manual/b.html, which is not there.",
    "manual/a.html: links to ../../x.html, which is outside the site.",
    "manual/a.html: links to gone.png, which is not there.",
    "workbench/index.html: links to ../manual/a.html#lost, which has no such heading.",
  ]);
});

test("headings have GitHub's anchors", () => {
  const { sections } = renderMarkdown("# Mohn's ρ\n## `wham fit`, again\n## Notes\n## Notes");
  expect(sections.map(({ id }) => id)).toEqual(["mohns-ρ", "wham-fit-again", "notes", "notes-1"]);
});

test("the README gives the order of the pages, and one that it leaves out is named", () => {
  const root = folderWith({
    "README.md":
      "# Top\n[a](docs/a.md)\n## Manual\n[b](docs/b.md#x)\n### More\n[a](docs/a.md) [b](docs/b.md)\n## End\n[c](docs/c.md)",
    "docs/a.md": "# A\n[up](../README.md#top) [code](../src) ![](images/x.png) [gone](gone.md)",
    "docs/b.md": "# B",
    "docs/c.md": "# C",
    "docs/images/x.png": "",
    "src/x.js": "a < b",
  });
  const { contents, pages, files, problems } = readManual(root);
  expect(contents.map(({ title, pages }) => [title, ...pages.map(({ place }) => place)])).toEqual([
    ["Manual", "manual/b.html"],
    ["More", "manual/a.html"],
  ]);
  expect(pages.get("docs/a.md").html).toMatch(/"..\/index.html#top".*"..\/source\/src.html".*"images\/x.png"/);
  expect(pages.get("src/x.js").html).toContain("a &lt; b");
  expect(files).toEqual([{ path: "docs/images/x.png", place: "manual/images/x.png" }]);
  expect(problems).toEqual([
    "docs/a.md: links to gone.md, which is not in the repository.",
    'docs/c.md: is not in the list of pages. Link to it under "## Manual" in README.md.',
  ]);
});

test("every link of the manual leads to a page and a heading", async () => {
  const folder = folderWith({ "index.html": "" });
  const { problems, addresses } = await writeManual(join(folder, "manual"));
  const links = checkLinks(
    folder,
    addresses.map((address) => `manual/${address}`),
  );
  expect([...problems, ...links.problems]).toEqual([]);
  expect(links.pages).toBeGreaterThan(40);
});
