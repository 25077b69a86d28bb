// The manual's code and commands, run as a reader would. A `console` block is shown and not run.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { bin, findProgram, installed, root, succeed } from "../src/command.js";
import { temporaryFolder } from "../src/testing.js";
import { codeBlocks, packagesIn } from "../src/workspace.js";

const packages = packagesIn("packages");
const pages = [
  join(root, "README.md"),
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(root, "docs", name)),
  ...packages.map(({ folder }) => join(folder, "README.md")),
].map((path) => [relative(root, path), path]);
const rscript = process.platform === "win32" ? undefined : findProgram("Rscript");

/** A folder in which every package is installed. */
function readersFolder() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "node_modules", "@wham-ts"), { recursive: true });
  for (const { manifest, folder: source } of [...packages, ...packagesIn("examples")])
    symlinkSync(
      installed ? join(installed, manifest.name) : source,
      join(folder, "node_modules", manifest.name),
      "junction",
    );
  return folder;
}

function runScript(folder, program, name, code) {
  writeFileSync(join(folder, name), code);
  return execFileSync(program, [name], {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, PATH: folder + delimiter + process.env.PATH },
  });
}

const RUN = {
  sh: (folder, code) =>
    code
      .trim()
      .split("\n")
      .map((line) =>
        succeed(
          folder,
          ...line
            .replace(/\s+#.*/, "")
            .split(/ +/)
            .slice(1),
        ),
      )
      .join(""),
  js: (folder, code) => runScript(folder, process.execPath, "example.mjs", code),
  r(folder, code) {
    writeFileSync(join(folder, "wham"), `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`, { mode: 0o755 });
    return runScript(folder, rscript, "example.R", code);
  },
  /** One that starts with a file's name is that file. */
  yaml(folder, code) {
    const name = /^# (\S+\.yaml)\n/.exec(code)?.[1];
    if (name) writeFileSync(join(folder, name), code);
  },
  ts: (_, code) =>
    void expect(readFileSync(join(root, /^\/\/ (\S+)\n/.exec(code)[1]), "utf8")).toBe(code.replace(/.*\n/, "")),
};

const runnable = pages.filter(([, path]) =>
  codeBlocks(path).some(({ language }) => language in RUN && language !== "yaml"),
);

test.for(runnable)("%s runs, and prints what it shows", ([, path], { skip }) => {
  const folder = readersFolder();
  for (const { language, code, output } of codeBlocks(path).filter((block) => block.language in RUN)) {
    if (language === "r" && !rscript) skip("R is not installed");
    const printed = RUN[language](folder, code)
      ?.split("\n")
      .map((line) => line.trim());
    for (const line of output?.trim().split("\n") ?? []) expect(printed).toContain(line.trim());
  }
});

test.each(pages)("the links of %s lead somewhere", (_, path) => {
  const links = [...readFileSync(path, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => link);
  expect(links.filter((link) => !existsSync(join(dirname(path), link)))).toEqual([]);
});
