// Runs the named benchmarks, or all of them, and prints a Markdown table of each. Nothing here passes or fails.
import { cpus } from "node:os";
import { batches } from "./batches.js";
import { browser } from "./browser.js";
import { fits, peers, starts, threads } from "./fits.js";
import { loading } from "./loading.js";
import { scaling } from "./scaling.js";
import { tmb } from "./tmb.js";

const ALL = { fits, peers, threads, loading, tmb, starts, scaling, batches, browser };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ALL);
if (names.some((name) => !(name in ALL))) {
  console.error(`The benchmarks are: ${Object.keys(ALL).join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of names) {
  const rows = await ALL[name]();
  if (rows.length === 0) continue;
  const cell = (value) =>
    typeof value === "number" ? Number(value.toPrecision(value < 1000 ? 3 : 6)) : (value ?? "–");
  const line = (cells) => `| ${cells.map(cell).join(" | ")} |`;
  const columns = Object.keys(rows[0]);
  console.log(
    [
      `\n## ${name}\n`,
      line(columns),
      line(columns.map(() => "---")),
      ...rows.map((row) => line(Object.values(row))),
    ].join("\n"),
  );
}
