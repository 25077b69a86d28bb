// Installs and builds whatever is missing or out of date. It needs only Node and npm, so it imports nothing else.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const read = (...path) => (existsSync(join(root, ...path)) ? readFileSync(join(root, ...path), "utf8") : undefined);
const pathKey = Object.keys(process.env).find((key) => key.toUpperCase() === "PATH");
const env = {
  ...process.env,
  [pathKey]: join(root, "node_modules", ".bin") + delimiter + process.env[pathKey],
  WHAM_SETUP: "1",
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
};

/** Shows a command's output only if it fails. */
function run(command, more = {}) {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd: root,
    env: { ...env, ...more },
    shell: true,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\nThis failed: ${command}`);
  process.exit(1);
}

if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`This needs Node 20 or later, and this is Node ${process.versions.node}.`);
  process.exit(1);
}
// pnpm keeps a copy of the lockfile that it installed from.
if (read("pnpm-lock.yaml") !== read("node_modules", ".pnpm", "lock.yaml")) {
  console.error("Installing the dependencies…");
  run(`npx --yes ${JSON.parse(read("package.json")).packageManager} install --frozen-lockfile`, { CI: "true" });
}
if (!read("packages", "wham", "dist", "index.js")) console.error("Building…");
run(`turbo run ${process.argv.slice(2).join(" ") || "build"} --output-logs=errors-only --concurrency=100%`);
