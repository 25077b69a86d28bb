// A stock that fits in a moment, with a fit and studies of it as release 0.1.0 stored them. Those are never written again.
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startWham } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, onTestFinished, vi } from "vitest";

/** Replaces `from`, which must be there, and saves the file under the name `target`. */
export function edit(folder, file, from, to, target = file) {
  const text = readFileSync(join(folder, file), "utf8");
  expect(text).toMatch(from);
  writeFileSync(join(folder, target), text.replace(from, to));
}

/** A copy of all that, with `other.yaml` for a model whose estimates differ and `other.mjs` for another harvest rule. */
export function smallStock() {
  const folder = temporaryFolder();
  cpSync(join(import.meta.dirname, "release-0.1.0", "fixtures"), folder, { recursive: true });
  edit(folder, "model.yaml", "cv: 0.1 ", "cv: 0.2 ", "other.yaml");
  edit(folder, "rule.mjs", "0.2", "0.3", "other.mjs");
  return folder;
}

/** The text of each file in and below a folder. */
export function contentsOf(...path) {
  const folder = join(...path);
  const files = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.sort().map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

export const linesOf = (...path) =>
  readFileSync(join(...path), "utf8")
    .trim()
    .split("\n");

export const until = (check) => vi.waitFor(check, { timeout: 300_000, interval: 5 });

export function start(folder, ...args) {
  const started = startWham(folder, ...args);
  onTestFinished(() => started.child.kill("SIGKILL"));
  return started;
}

export const refusal = (pattern) => ({ status: 1, stderr: expect.stringMatching(pattern) });
