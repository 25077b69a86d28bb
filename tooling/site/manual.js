// The pages that come from the repository: the README, the manual, and whatever else they link to.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { renderMarkdown } from "./markdown.js";

const PICTURE = /\.(png|svg|jpe?g|gif|webp)$/i;
const BUILT = /^(\..*|node_modules|dist|types|generated)$/;

/** Where a file or a folder of the repository is on the site. The files of docs/ go in the folder `docs`. */
function placeIn(docs, path) {
  if (path === "README.md") return "index.html";
  if (path.startsWith("docs/")) return `${docs}${path.slice(5).replace(/\.md$/, ".html")}`;
  const [, name] = /^packages\/([^/]+)\/README\.md$/.exec(path) ?? [];
  return name ? `packages/${name}.html` : `source/${path}${PICTURE.test(path) ? "" : ".html"}`;
}

/** The address of one place on the site from another. It is relative, so the site can be served from any folder. */
export const addressFrom = (from, to) => posix.relative(posix.dirname(`/top/${from}`), `/top/${to}`);

/** The manual's pages in order: the links under the README's heading "Manual", in a group for each of its subheadings. */
function contentsOf(readme) {
  const { sections } = renderMarkdown(readme);
  const first = sections.findIndex(({ title }) => title === "Manual");
  if (first < 0) return [];
  const end = sections.findIndex(({ level }, k) => k > first && level <= sections[first].level);
  const listed = new Set();
  return sections
    .slice(first, end < 0 ? undefined : end)
    .map(({ title, links }) => ({
      title,
      paths: links
        .map((link) => link.split("#")[0])
        .filter((path) => /^docs\/.*\.md$/.test(path) && !listed.has(path) && listed.add(path)),
    }))
    .filter(({ paths }) => paths.length > 0);
}

/** Any other text is shown as code, and a folder as the list of what is in it. */
function asMarkdown(root, path) {
  const file = join(root, path);
  if (statSync(file).isDirectory()) {
    const names = readdirSync(file).filter((name) => !BUILT.test(name));
    return `# \`${path}\`\n\n${names.map((name) => `- [\`${name}\`](<${posix.basename(path)}/${name}>)`).join("\n")}`;
  }
  const text = readFileSync(file, "utf8");
  return path.endsWith(".md") ? text : `# \`${path}\`\n\n~~~~~~${posix.extname(path).slice(1)}\n${text}\n~~~~~~`;
}

/**
 * Follows the links from the README, and from the `others`. Gives the `pages` by their paths in the repository, the
 * `files` to copy as they are, the `contents`, and any `problems`.
 */
export function readManual(root, others = [], docs = "manual/") {
  const placeOf = (path) => placeIn(docs, path);
  const reached = new Set(["README.md", ...others]);
  const [pages, files, problems] = [new Map(), [], []];
  for (const path of reached) {
    const place = placeOf(path);
    if (!place.endsWith(".html")) {
      files.push({ path, place });
      continue;
    }
    const addressOf = (link) => {
      if (/^(#|[a-z]+:)/i.test(link)) return link;
      const [name, anchor] = link.split(/(?=#)/);
      const target = posix.join(posix.dirname(path), decodeURIComponent(name)).replace(/\/$/, "");
      if (!target.startsWith("..") && existsSync(join(root, target))) reached.add(target);
      else problems.push(`${path}: links to ${link}, which is not in the repository.`);
      return encodeURI(addressFrom(place, placeOf(target))) + (anchor ?? "");
    };
    const { html, sections } = renderMarkdown(asMarkdown(root, path), addressOf);
    if (sections[0]?.level !== 1) problems.push(`${path}: has no title. Start it with one, such as "# Growth".`);
    pages.set(path, { place, html, sections, title: sections[0]?.title ?? path });
  }
  const contents = contentsOf(readFileSync(join(root, "README.md"), "utf8"));
  for (const path of readdirSync(join(root, "docs")).map((name) => `docs/${name}`))
    if (path.endsWith(".md") && !contents.some(({ paths }) => paths.includes(path)))
      problems.push(`${path}: is not in the list of pages. Link to it under "## Manual" in README.md.`);
  const groups = contents.map(({ title, paths }) => ({ title, pages: paths.flatMap((path) => pages.get(path) ?? []) }));
  return { pages, files, contents: groups, problems };
}
