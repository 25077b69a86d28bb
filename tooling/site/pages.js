// Writes the manual as HTML, with its search.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { root } from "../src/command.js";
import { packagesIn } from "../src/workspace.js";
import { layOut } from "./layout.js";
import { readManual } from "./manual.js";

const ASSETS = join(root, "tooling", "site", "assets");

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** One for each section of a page, and one for each public name. */
function searchEntries(pages, api) {
  const sections = pages.flatMap(({ place, title: page, sections }) =>
    sections.map(({ level, id, title, text }) =>
      level === 1 ? { address: place, title, text } : { address: `${place}#${id}`, title, within: page, text },
    ),
  );
  const names = api.map(({ place, title, module, text }) => ({
    address: place,
    title,
    within: module ? `API: ${module}` : "API",
    text,
    isApi: true,
  }));
  return [...sections, ...names];
}

/** Gives the `problems`, and the `addresses` that the search leads to. `api` are the pages of the API reference. */
export async function writePages(folder, { docs, parts, api = [] }) {
  const readmes = packagesIn("packages").map(({ name }) => `packages/${name}/README.md`);
  const { pages, files, contents, problems } = readManual(root, readmes, docs);
  const groups = [
    { title: "Start", pages: [pages.get("README.md")] },
    ...contents,
    { title: "Packages", pages: readmes.map((path) => pages.get(path)) },
  ];
  for (const page of pages.values()) {
    const more = api.filter(({ module, title }) => !module && `${title}/`.startsWith(`${page.title}/`));
    write(join(folder, page.place), layOut(page, { groups, parts, more }));
  }
  for (const { path, place } of files) cpSync(join(root, path), join(folder, place));

  const entries = searchEntries([...new Set(groups.flatMap((group) => group.pages))], api);
  // A script, unlike JSON, can be loaded by a page that was opened from the disk.
  write(join(folder, "assets", "entries.js"), `window.searchEntries = ${JSON.stringify(entries)};\n`);
  await build({
    entryPoints: [join(ASSETS, "search.js"), join(ASSETS, "style.css")],
    outdir: join(folder, "assets"),
    bundle: true,
    minify: true,
  });
  return { problems, addresses: entries.map(({ address }) => address) };
}

/** The manual alone, for a folder beside the workbench's index.html. docs/NAME.md is NAME.html there. */
export const writeManual = (folder) => writePages(folder, { docs: "", parts: { Workbench: "../index.html" } });
