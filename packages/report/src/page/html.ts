import { namedFigures, type Report } from "../document.js";
import { SCRIPT } from "../generated/script.js";
import { CREDIT, outlineOf } from "../outline.js";
import { escaped, sectionMarkup } from "./markup.js";
import { pack } from "./packing.js";
import { ITEM_STYLE, PAGE_STYLE, runningHead } from "./style.js";

/** The page's content security policy: it may load nothing and send nothing. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** One self-contained page, which opens from disk. Its figures are drawn when it is opened, to the width of the screen. */
export function html(report: Report): string {
  const names = namedFigures(report);
  const idOf = (title: string): string => title.toLowerCase().replace(/\W+/g, "-");
  const { sections, labels } = outlineOf(report);
  const contents = sections.map(
    ({ title, holds }) => `<li><a href="#${idOf(title)}">${escaped(title)}</a> <span>${holds}</span></li>`,
  );
  const data = [...names].map(
    ([{ figure }, name]) =>
      `<script type="application/json" id="figure-${name}">${JSON.stringify(pack(figure)).replaceAll("<", "\\u003c")}</script>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escaped(report.title)}</title>
<style>${ITEM_STYLE}${PAGE_STYLE}${report.stamp ? runningHead(report.stamp) : ""}</style>
</head>
<body>
<header><h1>${escaped(report.title)}</h1><p>${escaped(report.subtitle)}</p>${report.stamp ? `<p class="stamp">${escaped(report.stamp)}</p>` : ""}
<div class="printed contents"><b>Contents</b><ol>${contents.join("")}</ol></div></header>
<nav aria-label="Sections"><div>${report.sections.map(({ title }) => `<a href="#${idOf(title)}">${escaped(title)}</a>`).join("")}</div></nav>
<main>${report.sections.map((section) => `<section id="${idOf(section.title)}"><h2>${escaped(section.title)}</h2>${sectionMarkup(section, names, labels)}</section>`).join("\n")}</main>
<footer><noscript>The figures need JavaScript. </noscript>${CREDIT}</footer>
${data.join("\n")}
<script>${SCRIPT}</script>
</body>
</html>
`;
}
