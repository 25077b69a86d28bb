import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { examples, readJson, root } from "../src/command.js";
import { realCase } from "./fits.js";
import { cold, coldFit, scratch } from "./measure.js";

const row = (work, { cpu, wall, megabytes }, outcome) => ({
  Work: work,
  "CPU s": cpu,
  "Wall s": wall,
  "Peak MB": megabytes,
  Outcome: outcome,
});

function selfTest() {
  coldFit(join(examples, "groundfish", "basic.yaml"));
  const usage = cold(["self-test", "fit", "--unconditional", "--replicates", "100", "--jobs", "1", "--no-report"]);
  const { converged, series } = readJson(scratch, "fit", "self-test.json");
  const percent = (key) => `${(100 * series.ssb.overall[key]).toFixed(1)}%`;
  return row(
    "Unconditional self-test of example-basic, 100 replicates",
    usage,
    `${converged} converge; median error of SSB ${percent("median")}, coverage ${percent("coverage")}`,
  );
}

function peels() {
  const path = realCase("spatial-black-sea-bass-m1") ?? join(examples, "growth", "von-bertalanffy.yaml");
  coldFit(path);
  return ["1", "2"].map((jobs) => {
    const usage = cold(["retro", "fit", "--peels", "7", "--jobs", jobs, "--no-report"]);
    const { name, retrospective } = readJson(scratch, "fit", "result.json");
    const rhos = Object.values(retrospective.mohnsRho.stocks).map(({ ssb }) => ssb.toFixed(3));
    return row(
      `7 peels of ${name}, --jobs ${jobs}`,
      usage,
      `ρ of SSB ${rhos.join(" and ")}; ${7 - retrospective.unconverged.length} converge`,
    );
  });
}

function family() {
  const path = realCase("spatial-black-sea-bass-m0")
    ? join(root, "packages", "wham", "tests", "families", "black-sea-bass.yaml")
    : join(examples, "groundfish", "family.yaml");
  const usage = cold(["explore", path, "--out", "family", "--restart", "--jobs", "1"]);
  const { name, models } = readJson(scratch, "family", "family.json");
  const converged = models.filter((model) => model.converged).length;
  return row(`${name}: a family of ${models.length} models, with their reports`, usage, `${converged} converge`);
}

function closedLoops() {
  cold(["example", "mse", "--out", "loop"]);
  const study = join(scratch, "loop", "study.yaml");
  writeFileSync(
    study,
    readFileSync(study, "utf8")
      .replace(/ {2}(assessed|cautious):.*\n/g, "")
      .replace("years: 40", "years: 8"),
  );
  return ["100", "1000"].map((replicates) =>
    row(
      `Eight years of the closed loop with perfect knowledge, ${replicates} replicates`,
      cold(["mse", study, "--out", `loop-${replicates}`, "--replicates", replicates, "--jobs", "1"]),
    ),
  );
}

export const batches = () => [selfTest(), ...peels(), family(), ...closedLoops()];
