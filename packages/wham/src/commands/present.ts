// The commands that work from stored fits without a search.
import { basename, dirname, resolve } from "node:path";
import { compare as compareFits } from "@wham-ts/diagnostics";
import { InputError } from "@wham-ts/formats";
import { adviceSummary } from "@wham-ts/report/summary";
import type { Command } from "commander";
import { carriedOver, lostBetween } from "../carry-over.js";
import { note, say, warn } from "../cli/terminal.js";
import { DiskError, filesAt, readNamed } from "../disk/files.js";
import { REPORT_FILE, readFit, storedFitFolder, updateFit } from "../disk/fits.js";
import { OutputFolder } from "../disk/folder.js";
import { LockedError } from "../disk/lock.js";
import { comparisonCsv, comparisonReport, comparisonSummary, fitReport, html, type Report } from "../presentation.js";
import { project as withAdvice } from "../project.js";
import { json } from "../stored.js";
import { addTo } from "./adding.js";
import { listed } from "./replacing.js";
import { attended, type Flags, pluginsOf, sayWhere } from "./shared.js";

export async function project(
  folder: string,
  file: string | undefined,
  flags: Flags & { catchOptions?: boolean; f?: number[]; fbar?: number[]; catch?: number[] },
  command: Command,
): Promise<void> {
  const hasOptions = flags.catchOptions || flags.f || flags.fbar || flags.catch;
  if (file === undefined && !hasOptions)
    command.error("error: give a file of scenarios, or --catch-options, --f, --fbar or --catch");
  await addTo(folder, flags, async (saved) => {
    let { assessment } = saved;
    if (file !== undefined)
      assessment = withAdvice(assessment, readNamed(file), { files: filesAt(dirname(file)), strict: flags.strict });
    if (hasOptions)
      assessment = withAdvice(
        assessment,
        { catchOptions: { f: flags.f, fbar: flags.fbar, catch: flags.catch } },
        { strict: flags.strict },
      );
    warn(assessment.model.warnings.filter((warning) => !saved.model.warnings.includes(warning)));
    const { model, result } = assessment;
    const before = saved.model.advice;
    const asked = model.advice.projections
      .filter((scenario) => !before.projections.includes(scenario))
      .map(({ name }) => name);
    const projections = Object.fromEntries(
      Object.entries(result.projections ?? {}).filter(([name]) => asked.includes(name)),
    );
    const after = carriedOver(saved, { ...saved, assessment, model, result, analyses: {} });
    const lost = lostBetween(saved, after);
    const lines = adviceSummary({
      ...result,
      projections,
      catchOptions: model.advice.catchOptions === before.catchOptions ? undefined : result.catchOptions,
    }).slice(1);
    if (lost.length > 0) lines.push("", `Removed, since the advice has changed: ${listed(lost)}.`);
    return { saved: after, lines };
  });
}

/** Gives `work` the means to write a report's figures. If they have been asked for, their folder is checked first. */
export async function withFigures(
  folder: string | undefined,
  besides: string,
  work: (writeFigures: (report: () => Report) => void) => Promise<void>,
): Promise<void> {
  if (folder === undefined) return work(() => {});
  if (resolve(folder) === resolve(besides))
    throw new InputError({ file: folder, message: "is for the results. Name another folder for the figures." });
  const { figureFolder, writeFiguresTo } = await import("../disk/figures.js");
  await figureFolder(folder).hold((output) => {
    attended(output).checkReplaceable();
    return work((report) => say(`Wrote ${writeFiguresTo(output, report()).length} figures to ${folder}`));
  });
}

export async function report(folder: string, flags: Flags & { figures?: string }): Promise<void> {
  const options = { ...(await pluginsOf(flags)), onNotice: note };
  await withFigures(flags.figures, folder, async (writeFigures) => {
    let output: OutputFolder;
    try {
      output = storedFitFolder(folder);
    } catch (error) {
      if (flags.figures === undefined || !(error instanceof DiskError || error instanceof LockedError)) throw error;
      writeFigures(() => fitReport(readFit(folder, options)));
      const why = error instanceof LockedError ? "is being changed by another run" : "cannot be written";
      return note(`${folder} ${why}, so its own tables and report are left as they are.`);
    }
    await attended(output).hold(async () => {
      const saved = readFit(folder, options);
      writeFigures(() => fitReport(saved));
      await updateFit(output, saved);
    });
    sayWhere(folder, flags);
  });
}

const [COMPARISON_FILE, COMPARISON_TABLE] = ["comparison.json", "comparison.csv"];

export async function compare(
  folders: string[],
  flags: Flags & { out: string; figures?: string },
  command: Command,
): Promise<void> {
  if (new Set(folders.map((folder) => resolve(folder))).size < Math.max(2, folders.length))
    command.error("error: name two or more different fits");
  const options = { ...(await pluginsOf(flags)), onNotice: note };
  const names = folders.map((folder) => basename(resolve(folder)));
  const fits = folders.map((folder, k) => ({
    ...readFit(folder, options),
    name: new Set(names).size === names.length ? names[k] : folder,
  }));
  await withFigures(flags.figures, flags.out, (writeFigures) =>
    new OutputFolder(flags.out, "comparison", [COMPARISON_FILE, COMPARISON_TABLE, REPORT_FILE]).hold(async (output) => {
      attended(output).checkReplaceable();
      const comparison = compareFits(fits, options);
      const page = comparisonReport(fits, comparison);
      output.write({
        [COMPARISON_FILE]: json(comparison),
        [COMPARISON_TABLE]: comparisonCsv(comparison),
        [REPORT_FILE]: html(page),
      });
      say(...comparisonSummary(comparison));
      writeFigures(() => page);
      sayWhere(flags.out, flags);
    }),
  );
}
