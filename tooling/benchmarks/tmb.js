import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fitModel, readModel } from "../../packages/wham/dist/index.js";
import { examples, findProgram, readJson, root } from "../src/command.js";
import { coldFit, scratch, warm } from "./measure.js";

/** `example-basic` as a lean TMB template. Its compilation is not counted. */
export function tmb() {
  const rscript = findProgram("Rscript");
  if (!rscript || spawnSync(rscript, ["-e", "library(TMB)"]).status !== 0)
    return [{ Skipped: "R with TMB is not installed" }];
  const [folder, data] = [join(scratch, "tmb"), join(examples, "groundfish")];
  cpSync(join(root, "tooling", "benchmarks", "tmb"), folder, { recursive: true });
  const run = (...args) => {
    const { status, stdout, stderr } = spawnSync(rscript, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
    if (status !== 0) throw new Error(stdout + stderr.slice(-4000));
    return stdout;
  };
  run("-e", 'TMB::compile("basic.cpp", "-O2 -w", framework = "TMBad")');
  const [nll, fitting, whole] = run("basic.R", data).trim().split("\n").at(-1).split(" ").map(Number);

  const path = join(data, "basic.yaml");
  const { cpu } = coldFit(path, 5);
  const own = readJson(scratch, "fit", "result.json").nll;
  if (!(Math.abs(own - nll) < 2e-4)) throw new Error(`The template's nll is ${nll}, and ours ${own}`);
  const model = readModel(path);
  const inProcess = warm(() => fitModel(model).result);
  return [
    {
      Counted: "The whole process",
      "TMB, CPU s": whole,
      "Ours, CPU s": cpu,
      "Times as fast": whole / cpu,
      nll: nll.toFixed(4),
    },
    {
      Counted: "Taping, search and standard errors, warm",
      "TMB, CPU s": fitting,
      "Ours, CPU s": inProcess,
      "Times as fast": fitting / inProcess,
      nll: own.toFixed(4),
    },
  ];
}
