import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromiumPath, visit } from "../src/browser.js";
import { examples, root } from "../src/command.js";
import { realCase } from "./fits.js";
import { coldFit } from "./measure.js";

const SITE = join(root, "apps", "demo", "dist");

/** The wall time of a fit in the workbench's worker, beside that of the command line. */
export async function browser() {
  if (!chromiumPath) return [{ Skipped: "Chromium is not installed" }];
  const inNode = (path) => coldFit(path, 3).wall;
  const row = (name, seconds, node, kilobytes) => ({
    Model: name,
    "Chromium, s": seconds,
    "Node, s": node,
    Ratio: seconds / node,
    "First load, kB gzipped": kilobytes,
  });
  return visit(
    SITE,
    async ({ page, url, requests }) => {
      const secondsOf = async (run) => {
        const seconds = Number(
          await page.getAttribute(`.runs tbody tr:nth-child(${run}) [data-seconds]`, "data-seconds"),
        );
        await page.waitForSelector(".sections[data-drawn]");
        return seconds;
      };
      const first = await secondsOf(1);
      const loaded = [...new Set(requests)].map(
        (each) => gzipSync(readFileSync(join(SITE, each.slice(url.length) || "index.html"))).length,
      );
      const rows = [
        row(
          "example-stock",
          first,
          inNode(join(examples, "groundfish", "stock.yaml")),
          loaded.reduce((a, b) => a + b) / 1000,
        ),
      ];
      const bass = realCase("spatial-black-sea-bass-m1");
      if (!bass) return rows;
      const data = readFileSync(bass, "utf8")
        .match(/\.\.\/[\w./-]+/g)
        .map((path) => join(dirname(bass), path));
      await page.setInputFiles("[type=file]", [bass, ...data]);
      return [...rows, row(basename(dirname(bass)), await secondsOf(2), inNode(bass))];
    },
    { serviceWorkers: "block" },
  );
}
