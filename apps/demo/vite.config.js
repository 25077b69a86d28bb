import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { writeManual } from "@wham-ts/tooling/manual";

/** Gives the service worker every file of the site, each with a digest by which it sees a change. */
const offline = {
  name: "offline",
  writeBundle({ dir }) {
    const files = readdirSync(dir, { recursive: true })
      .filter((name) => name !== "sw.js" && statSync(join(dir, name)).isFile())
      .sort()
      .map((name) => ({
        url: name.replaceAll(sep, "/"),
        revision: createHash("sha256")
          .update(readFileSync(join(dir, name)))
          .digest("hex")
          .slice(0, 16),
      }));
    const worker = join(dir, "sw.js");
    writeFileSync(worker, `self.SITE_FILES=${JSON.stringify(files)};${readFileSync(worker, "utf8")}`);
  },
};

/** For its links when it is served alone. It is written after the list above, since a site may leave it out. */
const manual = {
  name: "manual",
  writeBundle: {
    sequential: true,
    order: "post",
    handler: ({ dir }) => writeManual(join(dir, "manual")).then(() => {}),
  },
};

/** Relative addresses let the site be served from any folder. */
export default {
  base: "./",
  plugins: [offline, manual],
  // The packages' sources can be split file by file, so that what the first fit does not need loads later.
  resolve: { conditions: ["source", "module", "browser", "development|production"] },
  oxc: { jsx: { importSource: "preact" } },
  worker: { format: "es" },
  build: {
    chunkSizeWarningLimit: 1500,
    rolldownOptions: {
      input: { index: "index.html", sw: "src/sw.ts" },
      output: { entryFileNames: ({ name }) => (name === "sw" ? "sw.js" : "assets/[name]-[hash].js") },
    },
  },
};
