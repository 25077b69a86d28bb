// Stores models, fits and studies as this release writes them, for packages/wham/tests/releases.test.ts to open in every
// later one. It needs a build. When a release can store a new kind of thing, add a command for it here first.
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { readJson, root, succeed } from "../src/command.js";

const TESTS = join(root, "packages", "wham", "tests");
/** The small stock and its studies, from the first release's fixtures. */
const INPUTS = ["model.yaml", "plain.yaml", "study.yaml", "rule.mjs"];
const FAMILY = `format: 1
model: model.yaml
choices:
  mortality:
    usual: {}
    high: { stocks: { cod: { naturalMortality: 0.3 } } }
diagnostics: { retro: 1, hindcast: 1 }
ensemble: aic
`;
/** Built-in examples, which between them have the parts of a model that the small stock lacks. */
const EXAMPLES = ["stock", "regions", "growth", "sam", "flounder"];

/** A fit with every kind of analysis. */
const FITTING = [
  "fit model.yaml --out fit --retro 1 --residuals",
  "project fit --f 0.1",
  "jitter fit --replicates 2",
  "hindcast fit --peels 1",
  "leave-out fit",
  "profile fit indices.survey.catchability",
  "profile fit stocks.cod.naturalMortality --values 0.3",
  "sample fit --chains 1 --warmup 20 --draws 20",
  "bias-correct fit",
  "simulate fit --projections --replicates 2",
];
/** These store their work as it arrives, so later releases must resume them. */
const RESUMABLE = [
  "self-test fit --replicates 2",
  "self-test fit --replicates 2 --model model.yaml",
  "mse plain.yaml --out plain",
  "mse study.yaml --out study --plugin rule.mjs",
  "explore family.yaml --out family",
  "increments-study --design cases --replicates 1 --out otoliths",
];

function writeFixtures(folder) {
  const run = (command) => succeed(folder, ...command.split(" "), "--no-report");
  for (const name of INPUTS) cpSync(join(TESTS, "release-0.1.0", "fixtures", name), join(folder, name));
  writeFileSync(join(folder, "family.yaml"), FAMILY);
  for (const command of [...FITTING, ...RESUMABLE]) run(command);
  for (const name of EXAMPLES) {
    succeed(folder, "example", name, "--out", `example-${name}`);
    run(`fit example-${name}/model.yaml --out example-${name}/fit`);
  }
}

function store(version, release) {
  const built = succeed(root, "--version").trim();
  if (built !== version) throw new Error(`The build is of ${built}, and not of ${version}. Run npm run build first.`);
  // A command that fails must leave nothing that would pass for the release's fixtures.
  const scratch = mkdtempSync(join(tmpdir(), "wham-release-"));
  try {
    writeFixtures(scratch);
    cpSync(scratch, join(release, "fixtures"), { recursive: true });
    writeFileSync(join(release, "resumable.json"), `${JSON.stringify(RESUMABLE, null, 2)}\n`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const { version } = readJson(root, "packages", "wham", "package.json");
const release = join(TESTS, `release-${version}`);
if (existsSync(release)) console.log(`Release ${version} has its fixtures already, and they are left as they are.`);
else {
  store(version, release);
  console.log(`The fixtures of release ${version} are in ${relative(root, release)}. Commit them.`);
}
