import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, root } from "./command.js";

/** The npm packages in one of the workspace's folders. The R package is not one. */
export const packagesIn = (group) =>
  readdirSync(join(root, group))
    .filter((name) => existsSync(join(root, group, name, "package.json")))
    .map((name) => ({
      name,
      folder: join(root, group, name),
      manifest: readJson(root, group, name, "package.json"),
    }));

/** The fenced blocks of a Markdown file. `output` is the `text` block that follows one, if any does. */
export function codeBlocks(path) {
  const blocks = [...readFileSync(path, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
  return blocks.map((block, k) => ({
    ...block,
    output: blocks[k + 1]?.language === "text" ? blocks[k + 1].code : undefined,
  }));
}

/** Prints the problems, and fails the process if there are any. */
export function conclude(problems, success) {
  console.log(problems.length > 0 ? problems.join("\n") : success);
  if (problems.length > 0) process.exitCode = 1;
}
