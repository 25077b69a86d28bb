// What must work in a project that has installed one package, or the whole of WHAM. Each check throws if it fails.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { readJson, root } from "../src/command.js";
import { codeBlocks } from "../src/workspace.js";
import { packageNamed } from "./packing.js";
import { run } from "./project.js";
import { compile } from "./types.js";

const FIXTURES = join(root, "tooling", "installs", "fixtures");
const SCHEMA = readJson(root, "packages", "wham", "dist", "model.schema.json");

export async function checkTarball(path) {
  const tarball = new Uint8Array(readFileSync(path)).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, level: "warning" });
  if (messages.length > 0) throw new Error(messages.map((each) => formatMessage(each, pkg)).join("\n"));
}

/** By entry point, the names in a package's api.txt. */
function recordedNames({ folder }) {
  const sections = readFileSync(join(folder, "api.txt"), "utf8").split(/^# /m).slice(1);
  return sections.map((text) => [text.split("\n")[0], [...text.matchAll(/^([\w$]+): /gm)].map(([, name]) => name)]);
}

/** Each entry point loads, and every name that is recorded for it has its type. */
export async function checkEntryPoints(home, library) {
  const entries = recordedNames(library);
  assert.equal(entries.length, Object.values(library.manifest.exports).filter(({ types }) => types).length);
  const reexports = entries.map(([entry, names], k) => [`entry-${k}.ts`, `export { ${names} } from "${entry}";`]);
  compile(home, Object.fromEntries(reexports));
  writeFileSync(join(home, "entries.js"), entries.map(([entry]) => `await import("${entry}");`).join("\n"));
  await run(home, "node entries.js");
}

export async function checkReadme(home, { folder }) {
  const { code, output } = codeBlocks(join(folder, "README.md")).find(({ language }) => language === "js");
  writeFileSync(join(home, "readme.js"), code);
  assert.equal(await run(home, "node readme.js"), output);
}

/** The entry points of `wham`: they are one library, their types catch mistakes, and an app can be bundled for browsers. */
export async function checkUmbrella(home) {
  const wham = packageNamed("wham");
  await checkEntryPoints(home, wham);
  compile(home, { "typed.ts": readFileSync(join(FIXTURES, "typed.ts"), "utf8") });
  for (const name of ["together.js", "app.js"]) cpSync(join(FIXTURES, name), join(home, name));
  assert.deepEqual(JSON.parse(await run(home, "node together.js")), SCHEMA);
  await build({
    entryPoints: [join(home, "app.js")],
    outfile: join(home, "app.bundled.js"),
    bundle: true,
    format: "esm",
    platform: "browser",
    logLevel: "silent",
  });
  assert.equal(await run(home, "node app.bundled.js"), "true <!doctype html>\n");
}

export async function checkWithoutQueue(home) {
  const refusal = await run(home, "npx --no-install wham worker --redis redis://127.0.0.1").catch((error) => error);
  assert.match(refusal.stderr ?? "", /npm install bullmq/);
}

/** A fit with a plugin, its peels on threads, and Word and PNG files, from the library and the command. Gives its nll. */
export async function checkUse(home, node) {
  const folder = mkdtempSync(join(home, "use-"));
  for (const name of ["use.js", "plugin.js"]) cpSync(join(FIXTURES, name), join(folder, name));
  const command = join(home, "node_modules", ".bin", "wham");
  return Number(await run(folder, `node use.js "${command}" ${node ? "" : "--documents"}`, { node }));
}

/** The manual's pages, by their paths from the root. */
export const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith(".md"),
);

export const blocksOf = (page, language) => codeBlocks(join(root, page)).filter((each) => each.language === language);

/** Type-checks all the manual's blocks in `js` or in `ts`. */
export function compileManual(home, language) {
  const files = pages.flatMap((page) =>
    blocksOf(page, language).map(({ code }, k) => [`${page.replace(/\W/g, "-")}-${k + 1}.${language}`, code]),
  );
  assert(files.length > 0);
  compile(home, Object.fromEntries(files), { usesNode: true, strict: language === "ts" });
}

/** Runs the tests of these pages, with the packages and the command that are installed in `home`. */
export async function runManual(home, chosen) {
  const report = join(home, "manual.json");
  const only = `^(${chosen.join("|")}) runs`;
  const command = `npx vitest run tooling/tests/manual.test.js -t "${only}" --testTimeout=900000 --reporter=dot --reporter=json`;
  await run(root, `${command} --outputFile="${report}"`, { env: { WHAM_INSTALL: home } });
  const { numPassedTests } = readJson(report);
  assert(numPassedTests > 0, "No page was run");
  return `${numPassedTests} pages`;
}
