// Tries the packages as a user gets them: each alone from its tarball, and the whole from git. Needs their declarations.
import { execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { root } from "../src/command.js";
import { codeBlocks, conclude, packagesIn } from "../src/workspace.js";

const PLUGIN = `import { math } from "wham";
const parameters = { rate: { link: "log" }, asymptoticLength: { link: "log" } };
const grow = (length, years, { rate, asymptoticLength }) =>
  math.mul(asymptoticLength, math.pow(math.div(length, asymptoticLength), math.exp(math.mul(rate, -years))));
export default { growth: { gompertz: { parameters, grow } } };`;

const scratch = mkdtempSync(join(tmpdir(), "wham-packages-"));
const run = (cwd, command) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });
const tool = (name) => `"${join(root, "node_modules", ".bin", name)}"`;
const packages = packagesIn("packages");
const tarball = ({ name, version }) => join(scratch, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);

function install(name, dependencies) {
  const folder = join(scratch, name);
  const overrides = Object.fromEntries(
    packages.flatMap(({ manifest }) =>
      manifest.name in dependencies ? [] : [[manifest.name, `file:${tarball(manifest)}`]],
    ),
  );
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module", dependencies, overrides }));
  run(folder, "npm install --prefer-offline --no-audit --no-fund");
  return folder;
}

function fitWithPlugin(folder) {
  run(folder, "npx --no-install wham example growth --out growth");
  const model = join(folder, "growth", "model.yaml");
  writeFileSync(model, readFileSync(model, "utf8").replace("von-bertalanffy", "gompertz"));
  writeFileSync(join(folder, "plugin.js"), PLUGIN);
  run(folder, "npx --no-install wham fit growth/model.yaml --out fit --retro 2 --jobs 2 --plugin plugin.js");
  if (!readFileSync(join(folder, "fit", "report.html"), "utf8").includes("Peels relative"))
    throw new Error("The report has no peels");
}

async function tryAlone({ name, folder, manifest }) {
  const { messages, pkg } = await publint({
    pack: { tarball: new Uint8Array(readFileSync(tarball(manifest))).buffer },
    level: "warning",
  });
  if (messages.length > 0) throw new Error(messages.map((each) => formatMessage(each, pkg)).join("\n"));
  const home = install(name, { [manifest.name]: `file:${tarball(manifest)}` });
  const { code, output } = codeBlocks(join(folder, "README.md")).find(({ language }) => language === "js");
  writeFileSync(join(home, "example.js"), code);
  const printed = run(home, "node example.js");
  if (printed !== output) throw new Error(`Its README's example printed:\n${printed}`);
  writeFileSync(join(home, "typed.ts"), `export * from "${manifest.name}";`);
  run(home, `${tool("tsc")} typed.ts --noEmit --strict --module nodenext --skipLibCheck`);
  if (name !== "wham") return;
  fitWithPlugin(home);
  JSON.parse(readFileSync(join(home, "node_modules", "wham", "dist", "model.schema.json"), "utf8"));
  try {
    run(home, "npx --no-install wham worker --redis redis://127.0.0.1");
  } catch ({ stderr }) {
    if (!stderr.includes("npm install bullmq")) throw new Error(`Without BullMQ it said: ${stderr}`);
  }
}

const problems = [];
async function attempt(name, work) {
  try {
    await work();
    console.log(`ok   ${name}`);
  } catch (error) {
    problems.push(`FAIL ${name}: ${error.message}\n${error.stdout ?? ""}`);
  }
}

try {
  run(root, `${tool("pnpm")} -r --filter "./packages/*" pack --pack-destination "${scratch}"`);
  for (const each of packages) await attempt(each.manifest.name, () => tryAlone(each));
  await attempt("the last commit, from git", () =>
    fitWithPlugin(install("from-git", { wham: `git+${pathToFileURL(root).href.replace(/\/$/, "")}` })),
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
conclude(problems, "Every package installs and works.");
