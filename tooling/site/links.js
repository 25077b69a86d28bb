// Checks the links of a built site against its files. Addresses on other sites are not fetched.
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { Parser } from "htmlparser2";

const BASE = "site://host/folder/";
/** How the workbench's scripts name a section of the manual. */
const IN_SCRIPT = /["'`]([\w-]+\.html#[\w-]+)["'`]/g;

function parse(html) {
  const [ids, links] = [new Set(), []];
  new Parser({
    onopentag(tag, { id, href, src }) {
      if (id) ids.add(id);
      // An icon in a sprite is named by an id that a script adds.
      if (tag !== "use") links.push(...[href, src].filter((link) => link !== undefined));
    },
  }).end(html);
  return { ids, links };
}

/**
 * Follows every link, picture, script and style sheet of every page, with its anchor, and the `others` as from the top
 * folder. Gives the `problems`, and how many `pages` and `links` there are.
 */
export function checkLinks(folder, others = []) {
  const files = new Set(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => relative(folder, join(parentPath, name)).replaceAll(sep, "/")),
  );
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const matching = (pattern) => [...files].filter((file) => pattern.test(file));
  const pages = new Map(matching(/\.html$/).map((file) => [file, parse(read(file))]));
  const links = [
    ...[...pages].flatMap(([from, page]) => page.links.map((link) => [from, link])),
    ...matching(/^workbench\/.*\.js$/).flatMap((file) =>
      [...read(file).matchAll(IN_SCRIPT)].map(([, link]) => ["workbench/index.html", `../manual/${link}`]),
    ),
    ...others.map((link) => ["index.html", link]),
  ].filter(([, link]) => !/^(https?|mailto|data):/.test(link));

  function faultOf(from, link) {
    const url = new URL(link, BASE + from);
    if (!url.href.startsWith(BASE)) return "is outside the site";
    const path = decodeURIComponent(url.pathname).slice("/folder/".length);
    const file = path === "" || path.endsWith("/") ? `${path}index.html` : path;
    if (!files.has(file)) return "is not there";
    const anchor = decodeURIComponent(url.hash.slice(1));
    return anchor && pages.get(file)?.ids.has(anchor) === false ? "has no such heading" : undefined;
  }

  const problems = links.flatMap(([from, link]) => {
    const fault = faultOf(from, link);
    return fault ? [`${from}: links to ${link}, which ${fault}.`] : [];
  });
  return { problems: [...new Set(problems)], pages: pages.size, links: links.length };
}
