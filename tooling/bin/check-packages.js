// Tries each way of installing as a user would: the whole from git, from tarballs and from the workspace, and each
// package alone. It needs a build with declarations. The install from git is of the last commit.
// Arguments choose among the parts: git, tarballs, workspace and alone.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as checks from "../installs/checks.js";
import { pack, packable, packageNamed, tarballOf, withNeeded } from "../installs/packing.js";
import { begin, install, installNode, run } from "../installs/project.js";
import { root } from "../src/command.js";
import { conclude } from "../src/workspace.js";

const NEWER_NODES = [22, 24];

const scratch = mkdtempSync(join(tmpdir(), "wham-packages-"));
const tarballs = (packages) => withNeeded(packages).map((each) => tarballOf(each, scratch));
const problems = [];

/** Gives what the work gave, or nothing if it failed. */
async function attempt(name, work) {
  const start = Date.now();
  try {
    const outcome = await work();
    console.log(`ok   ${name} (${Math.round((Date.now() - start) / 1000)} s)`);
    return outcome;
  } catch (error) {
    console.log(`FAIL ${name}: ${error.message}\n${error.stdout ?? ""}`);
    problems.push(`Failed: ${name}`);
  }
}

const started = new Map();
/** What both installs of the whole need is done once. */
function once(key, work) {
  if (!started.has(key)) started.set(key, work());
  return started.get(key);
}
const nodeOf = (major) => once(major, () => installNode(join(scratch, `node-${major}`), major));
const everything = () => once("all", () => install(join(scratch, "everything"), tarballs(packable)));

let firstNll;
async function tryWhole(way, home) {
  await attempt(`${way}: the entry points and their types`, () => checks.checkUmbrella(home));
  await attempt(`${way}: without BullMQ`, () => checks.checkWithoutQueue(home));
  for (const major of [undefined, ...NEWER_NODES])
    await attempt(`${way}: a fit, a plugin, threads, Word and PNG on Node ${major ?? process.version}`, async () => {
      const nll = await checks.checkUse(home, major && (await nodeOf(major)));
      firstNll ??= nll;
      assert(Math.abs(nll - firstNll) < 1e-6, `The nll is ${nll} here, and was ${firstNll} in another install`);
    });
}

/** A project with this `wham`, and beside it the plugins and single packages that some of the manual's examples import. */
async function readersProject(home) {
  const folder = join(scratch, "reader");
  begin(folder);
  mkdirSync(join(folder, "node_modules", "@wham-ts"), { recursive: true });
  for (const { manifest } of packable) {
    const from = manifest.name === "wham" ? home : await everything();
    symlinkSync(join(from, "node_modules", manifest.name), join(folder, "node_modules", manifest.name), "junction");
  }
  return folder;
}

const PARTS = {
  async git() {
    const url = pathToFileURL(root).href.replace(/\/$/, "");
    const home = await attempt("git: installing", () => install(join(scratch, "git"), [`wham@git+${url}`]));
    if (!home) return;
    await tryWhole("git", home);
    const reader = await readersProject(home);
    await attempt("git: compiling the manual", () => checks.compileManual(reader, "js"));
    await attempt("git: running the manual", () => checks.runManual(reader, checks.pages));
  },

  async tarballs() {
    const home = await attempt("tarballs: npm run pack, and the command that it prints", async () => {
      const printed = await run(root, `npm run -s pack -- wham --out "${join(scratch, "packed")}"`);
      const files = printed.match(/"[^"]+\.tgz"|\S+\.tgz/g).map((path) => path.replaceAll('"', ""));
      return install(join(scratch, "tarballs"), files);
    });
    if (!home) return;
    await tryWhole("tarballs", home);
    for (const language of ["js", "ts"])
      await attempt(`tarballs: compiling the manual's ${language}`, async () =>
        checks.compileManual(await everything(), language),
      );
    // Their command is the workspace's own, which npm test has run on every page.
    const withScripts = checks.pages.filter((page) => checks.blocksOf(page, "js").length > 0);
    await attempt("tarballs: running the manual", async () => checks.runManual(await everything(), withScripts));
  },

  workspace: () =>
    attempt("workspace: the entry points and their types", async () =>
      checks.checkUmbrella(await install(join(scratch, "workspace"), [packageNamed("wham").folder])),
    ),

  async alone() {
    for (const each of packable.filter(({ manifest }) => !manifest.private))
      await attempt(`alone: ${each.manifest.name}`, async () => {
        await checks.checkTarball(tarballOf(each, scratch));
        const home = await install(join(scratch, "alone", each.name), tarballs([each]));
        await checks.checkEntryPoints(home, each);
        await checks.checkReadme(home, each);
      });
  },
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
try {
  for (const name of asked) assert(name in PARTS, `The parts are: ${Object.keys(PARTS).join(", ")}`);
  pack(packable, scratch);
  // Two at a time. The first takes about as long as the rest together.
  const next = async () => {
    while (asked.length > 0) await PARTS[asked.shift()]();
  };
  for (const { reason } of await Promise.allSettled([next(), next()])) if (reason) problems.push(reason.stack);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
conclude(problems, "Every way of installing works.");
