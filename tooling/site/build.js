// Puts the site together: the manual, the API reference, an example report, the workbench, and one search over them.
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { bin, root, succeed } from "../src/command.js";
import { buildApi } from "./api.js";
import { PARTS } from "./layout.js";
import { checkLinks } from "./links.js";
import { writePages } from "./pages.js";

/** The report of the README's own example, with its peels and residuals. */
async function buildExample(site) {
  const cwd = mkdtempSync(join(tmpdir(), "wham-site-"));
  try {
    succeed(cwd, "example", "example-stock", "--out", "stock");
    const fit = ["fit", "stock/model.yaml", "--out", "fit", "--retro", "5", "--residuals"];
    await promisify(execFile)(process.execPath, [bin, ...fit], { cwd });
    cpSync(join(cwd, "fit", "report.html"), join(site, PARTS["Example report"]));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** On its own it has a copy of the manual. Here it is pointed at the site's. */
function copyWorkbench(site) {
  const built = join(root, "apps", "demo", "dist");
  cpSync(built, join(site, "workbench"), { recursive: true, filter: (path) => path !== join(built, "manual") });
  const page = join(site, PARTS.Workbench);
  writeFileSync(page, readFileSync(page, "utf8").replace('content="manual/"', 'content="../manual/"'));
}

/** Replaces the folder. Gives the `problems`, and how many `pages` and `links` it has. The workspace must be built. */
export async function buildSite(site) {
  rmSync(site, { recursive: true, force: true });
  const [, api] = await Promise.all([buildExample(site), buildApi(site)]);
  copyWorkbench(site);
  const manual = await writePages(site, { docs: "manual/", parts: PARTS, api: api.pages });
  const links = checkLinks(site, manual.addresses);
  return { ...links, problems: [...manual.problems, ...api.problems, ...links.problems] };
}
