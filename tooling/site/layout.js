// What surrounds the text of each page.
import { addressFrom } from "./manual.js";
import { escapeHtml } from "./markdown.js";

export const NAME = "WHAM for TypeScript";
/** The parts of the site that are not the manual. */
export const PARTS = {
  API: "api/index.html",
  "Example report": "example/report.html",
  Workbench: "workbench/index.html",
};

/** A whole HTML page. `groups` are the lists at its side, `parts` the links at its top, and `more` those under its text. */
export function layOut(page, { groups, parts, more }) {
  const at = (place) => addressFrom(page.place, place);
  const link = ({ place, title }, attributes = "") => `<a href="${at(place)}"${attributes}>${escapeHtml(title)}</a>`;
  const list = (items) => (items.length > 0 ? `<ul>${items.map((item) => `<li>${item}</li>`).join("")}</ul>` : "");
  const headings = page.sections
    .filter(({ level }) => level === 2)
    .map(({ id, title }) => `<a href="#${id}">${escapeHtml(title)}</a>`);
  const entry = (each) => (each === page ? link(each, ' aria-current="page"') + list(headings) : link(each));
  const order = groups.flatMap(({ pages }) => pages);
  const position = order.indexOf(page);
  const neighbour = (step, rel) =>
    position >= 0 && order[position + step] ? link(order[position + step], ` rel="${rel}"`) : "";

  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(page.title === NAME ? NAME : `${page.title} · ${NAME}`)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${at("assets/style.css")}">
<script defer src="${at("assets/search.js")}"></script>
</head>
<body>
<a class="skip" href="#page-text">Skip to the text</a>
<header>
<a class="name" href="${at("index.html")}">${NAME}</a>
<nav aria-label="Site"><a class="to-contents" href="#page-list">Contents</a>${Object.entries(parts)
    .map(([title, place]) => link({ title, place }))
    .join("")}</nav>
<search>
<input type="search" placeholder="Search  ( / )" aria-label="Search" autocomplete="off">
<div class="found" hidden><p role="status"></p><ol></ol></div>
</search>
</header>
<div class="columns">
<main id="page-text">
${page.html}
${more.length > 0 ? `<p>In the API reference: ${more.map((each) => link(each)).join(", ")}.</p>` : ""}
<footer>${neighbour(-1, "prev")}${neighbour(1, "next")}</footer>
</main>
<nav id="page-list" aria-label="Pages">
${groups.map(({ title, pages }) => `<p>${escapeHtml(title)}</p>${list(pages.map(entry))}`).join("\n")}
</nav>
</div>
</body>
</html>
`;
}
