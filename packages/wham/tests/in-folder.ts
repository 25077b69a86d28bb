import { succeed } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";

export function withExample(name) {
  const folder = temporaryFolder();
  succeed(folder, "example", name, "--out", ".");
  return folder;
}

export const fit = (folder, ...flags) => succeed(folder, "fit", "model.yaml", "--out", "fit", ...flags);
