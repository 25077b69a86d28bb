// Studies that have a folder of their own, and the workers that can run them.
import { availableParallelism } from "node:os";
import type { Folder } from "@wham-ts/assessment";
import { writeCsv } from "@wham-ts/formats";
import { aligned } from "@wham-ts/report/summary";
import type { StudyOptions } from "@wham-ts/runner";
import * as simulation from "@wham-ts/simulation";
import { note, say } from "../cli/terminal.js";
import { REPORT_FILE } from "../disk/fits.js";
import { OutputFolder } from "../disk/folder.js";
import { replicateFile } from "../disk/replicate-file.js";
import { readStudy } from "../disk/studies.js";
import {
  html,
  mseReport,
  mseTable,
  mseTables,
  type Report,
  riskReport,
  riskTable,
  riskTables,
} from "../presentation.js";
import { worker as startWorker } from "../runners.js";
import { json, RESULT_FILE } from "../stored.js";
import { type Flags, pluginsOf, running, sayWhere } from "./shared.js";

const REPLICATES_FILE = "replicates.jsonl";

interface Presented {
  readonly result: {
    readonly failures: Readonly<Record<string, number>>;
    readonly seed: number;
    readonly replicates: number;
  };
  readonly table: string[][];
  files(): Folder;
  report(): Report;
}

/** Runs a study whose replicates are stored as they arrive, and writes what came of it. */
export async function runStudy(
  flags: Flags & { out: string },
  run: (options: StudyOptions) => Promise<Presented>,
): Promise<void> {
  const output = new OutputFolder(flags.out, "study", [RESULT_FILE, REPORT_FILE, REPLICATES_FILE]);
  const store = replicateFile(() => output.claim(REPLICATES_FILE), flags);
  const { result, table, files, report } = await run({ ...(await running(flags, "Replicates")), store });
  output.write(
    { [RESULT_FILE]: json(result), ...(flags.report ? { ...files(), [REPORT_FILE]: html(report()) } : {}) },
    [/\.(csv|html)$/],
  );
  say(`${result.replicates} replicates, seed ${result.seed}`, ...aligned(table, ""));
  const failures = Object.entries(result.failures).map(
    ([why, count]) => `${count} replicates could not be run: ${why}`,
  );
  if (failures.length > 0) {
    note(...failures);
    process.exitCode = 1;
  }
  sayWhere(flags.out, flags);
}

async function closedLoop(
  study: simulation.Study,
  options: simulation.MseOptions,
  hasTables: boolean,
): Promise<Presented> {
  const trajectories = ["operatingModel,estimationModel,harvestRule,replicate,year,ssb,fullF,recruitment,catch\n"];
  const assessments = [
    "operatingModel,estimationModel,harvestRule,replicate,year,advice,failed,ssb,fbar,recruitment\n",
  ];
  const onReplicate: simulation.MseOptions["onReplicate"] = (item, loop, firstYear) => {
    const keys = [item.operatingModel, item.estimationModel, item.harvestRule, item.replicate];
    const short = (x: number | undefined): number | undefined => x && Number(x.toPrecision(6));
    trajectories.push(
      writeCsv(
        loop.ssb.map((ssb, y) => [
          ...keys,
          firstYear + y,
          ...[ssb, loop.fullF[y], loop.recruitment[y], loop.catch[y]].map(short),
        ]),
      ),
    );
    assessments.push(
      writeCsv(
        loop.assessments.map(({ year, advice, failed, ssb, fbar, recruitment }) => [
          ...keys,
          year,
          short(advice),
          failed,
          ...[ssb, fbar, recruitment].map(short),
        ]),
      ),
    );
  };
  const result = await simulation.mse(study, { ...options, onReplicate: hasTables ? onReplicate : undefined });
  const files = (): Folder => ({
    ...mseTables(result),
    "trajectories.csv": trajectories.join(""),
    "assessments.csv": assessments.join(""),
  });
  return { result, table: mseTable(result), files, report: () => mseReport(result) };
}

export async function mse(path: string, flags: Flags & { out: string }): Promise<void> {
  const environment = await pluginsOf(flags);
  const study = readStudy(path, environment);
  await runStudy(flags, async (options) => {
    if ("harvestRules" in study) return closedLoop(study, { ...options, ...environment }, flags.report ?? true);
    const result = await simulation.riskAnalysis(study, { ...options, ...environment });
    return { result, table: riskTable(result), files: () => riskTables(result), report: () => riskReport(result) };
  });
}

export async function worker(flags: Flags & { redis: string }): Promise<void> {
  const { redis: url, jobs = availableParallelism(), plugin } = flags;
  await pluginsOf(flags);
  await startWorker({ url, jobs, plugins: plugin, onNotice: note, onStart: (task) => note(`Started a task: ${task}`) });
  say(`Waiting for tasks, ${jobs} at a time. Stop with Ctrl-C; a task that is cut off goes to another worker.`);
}
