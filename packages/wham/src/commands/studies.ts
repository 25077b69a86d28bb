// Studies that have a folder of their own, and the workers that can run them.

import { availableParallelism } from "node:os";
import { InputError, writeCsv } from "@wham-ts/formats";
import { type Folder, hasMultiplier } from "@wham-ts/model";
import { aligned } from "@wham-ts/report/summary";
import type { StudyOptions } from "@wham-ts/runner";
import * as simulation from "@wham-ts/simulation";
import { jobsThatFit } from "../address-space.js";
import { note, say, warn } from "../cli/terminal.js";
import { REPORT_FILE } from "../disk/fits.js";
import { OutputFolder } from "../disk/folder.js";
import { studyFile } from "../disk/replicate-file.js";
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
import { attended, type Flags, pluginsOf, running, sayWhere } from "./shared.js";

const REPLICATES_FILE = "replicates.jsonl";
const LOOP_TABLES = ["performance", "summary", "risk", "series", "trajectories", "assessments"];
const RISK_TABLES = ["summary", "errors", "series"];

interface Presented {
  readonly result: {
    readonly failures: Readonly<Record<string, number>>;
    readonly seed: number;
    readonly notes?: readonly string[];
    readonly replicates: number;
  };
  readonly table: string[][];
  files(): Folder;
  report(): Report;
}

const failuresOf = ({ failures }: Presented["result"]): string[] =>
  Object.entries(failures).map(
    ([why, count]) => `${count} replicate${count === 1 ? "" : "s"} could not be run: ${why}`,
  );

/** Runs a study whose replicates are stored as they arrive, and writes what came of it. `tables` are those that it will have. */
export async function runStudy(
  flags: Flags & { out: string },
  tables: readonly string[],
  run: (options: StudyOptions) => Promise<Presented>,
): Promise<void> {
  const names = [
    RESULT_FILE,
    REPORT_FILE,
    REPLICATES_FILE,
    ...(flags.report ? tables.map((name) => `${name}.csv`) : []),
  ];
  const outdated = (name: string): boolean => name !== REPLICATES_FILE;
  const { result, table } = await new OutputFolder(flags.out, "study", names).hold(async (output) => {
    attended(output).checkReplaceable();
    output.keepAlive();
    const store = studyFile(() => output.claim(REPLICATES_FILE), {
      restart: flags.restart,
      // An earlier study's results are removed just before this one's first replicate is stored.
      onAfresh: () => output.write({}, { outdated }),
    });
    const presented = await run({ ...(await running(flags, "Replicates")), store });
    const { result, files, report } = presented;
    if (store.isEmpty() && output.files.includes(RESULT_FILE))
      throw new InputError({ file: flags.out, message: `is left as it was, since ${failuresOf(result).join("; ")}` });
    output.write(
      { [RESULT_FILE]: json(result), ...(flags.report ? { ...files(), [REPORT_FILE]: html(report()) } : {}) },
      { outdated },
    );
    return presented;
  });
  say(
    `${result.replicates} replicates, seed ${result.seed}`,
    ...aligned(table, ""),
    ...(result.notes ? ["", ...result.notes] : []),
  );
  const failures = failuresOf(result);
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
  const isMisreported = Object.values(study.operatingModels).some(({ model }) => hasMultiplier(model));
  const trajectories = [
    `operatingModel,estimationModel,harvestRule,replicate,year,ssb,fullF,recruitment,catch${isMisreported ? ",trueCatch" : ""}\n`,
  ];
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
          ...(isMisreported ? [short((loop.trueCatch ?? loop.catch)[y])] : []),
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
  const study = readStudy(path, { ...environment, strict: flags.strict, warn });
  await runStudy(flags, "harvestRules" in study ? LOOP_TABLES : RISK_TABLES, async (options) => {
    if ("harvestRules" in study) return closedLoop(study, { ...options, ...environment }, flags.report ?? true);
    const result = await simulation.riskAnalysis(study, { ...options, ...environment });
    return { result, table: riskTable(result), files: () => riskTables(result), report: () => riskReport(result) };
  });
}

export async function worker(flags: Flags & { redis: string }): Promise<void> {
  const { redis: url, plugin } = flags;
  await pluginsOf(flags);
  const jobs = jobsThatFit(flags.jobs ?? availableParallelism());
  await startWorker({ url, jobs, plugins: plugin, onNotice: note, onStart: (task) => note(`Started a task: ${task}`) });
  say(`Waiting for tasks, ${jobs} at a time. Stop with Ctrl-C; a task that is cut off goes to another worker.`);
}
