// Runs docs/recipes.md, and redraws its figures. The name of each is that of a fit, a dot, and that of a figure in its report.
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root, succeed } from "../src/command.js";
import { codeBlocks } from "../src/workspace.js";

const page = join(root, "docs", "recipes.md");
const images = join(root, "docs", "images", "recipes");
const folder = mkdtempSync(join(tmpdir(), "recipes-"));

for (const { language, code } of codeBlocks(page)) {
  if (language === "yaml") writeFileSync(join(folder, /^# (\S+)/.exec(code)[1]), code);
  if (language === "sh")
    for (const line of code.trim().split("\n")) console.log(succeed(folder, ...line.split(" ").slice(1)));
}
mkdirSync(images, { recursive: true });
for (const [, fit, figure] of readFileSync(page, "utf8").matchAll(/images\/recipes\/(\w+)\.([\w-]+\.svg)/g)) {
  succeed(folder, "report", fit, "--figures", `${fit}-figures`);
  copyFileSync(join(folder, `${fit}-figures`, figure), join(images, `${fit}.${figure}`));
}
rmSync(folder, { recursive: true });
