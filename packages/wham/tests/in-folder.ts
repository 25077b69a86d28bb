import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { succeed } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";

export function withExample(name) {
  const folder = temporaryFolder();
  succeed(folder, "example", name, "--out", ".");
  return folder;
}

export function edit(folder, file, from, to, target = file) {
  writeFileSync(join(folder, target), readFileSync(join(folder, file), "utf8").replace(from, to));
}

export const fit = (folder, ...flags) => succeed(folder, "fit", "model.yaml", "--out", "fit", ...flags);
