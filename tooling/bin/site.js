// Builds the static site in site/, and fails if a link in it is broken. With --open, it then serves it.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { buildSite } from "../site/build.js";
import { root } from "../src/command.js";
import { conclude } from "../src/workspace.js";

const folder = join(root, "site");
const { problems, pages, links } = await buildSite(folder);
conclude(problems, `The site is in ${folder}: ${pages} pages, with ${links} links among them and none broken.`);
if (problems.length === 0 && process.argv.includes("--open"))
  spawnSync(`npm start -- --outDir "${folder}"`, { cwd: join(root, "apps", "demo"), shell: true, stdio: "inherit" });
