// The commands that work from stored fits without a search.

import { basename, dirname, resolve } from "node:path";
import { compare as compareFits } from "@wham-ts/diagnostics";
import { InputError } from "@wham-ts/formats";
import { mapValues } from "@wham-ts/model/lists";
import { adviceSummary, wordingOf } from "@wham-ts/report/summary";
import type { Command } from "commander";
import { carriedOver, lostBetween } from "../carry-over.js";
import { note, say, warn } from "../cli/terminal.js";
import type { FigureOptions } from "../disk/figures.js";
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
    const { retrospective } = saved.result;
    const mohnsRho = retrospective && mapValues(retrospective.mohnsRho.stocks, ({ ssb }) => ssb);
    if (file !== undefined)
      assessment = withAdvice(assessment, readNamed(file), {
        files: filesAt(dirname(file)),
        strict: flags.strict,
        mohnsRho,
      });
    // The flags give other options for the same year, from the same start.
    const { interim, mohnsRho: adjustment } = assessment.model.origin.settings.catchOptions ?? {};
    if (hasOptions)
      assessment = withAdvice(
        assessment,
        { catchOptions: { f: flags.f, fbar: flags.fbar, catch: flags.catch, interim, mohnsRho: adjustment } },
        { strict: flags.strict },
      );
    const warnings = assessment.model.warnings.filter((warning) => !saved.model.warnings.includes(warning));
    warn(warnings);
    if (hasOptions && warnings.some(({ name, key }) => name === "advice-replaced" && key === "catchOptions"))
      note(
        "Of the fit's own catchOptions, the command's options keep only interim and mohnsRho. To keep its other assumptions, write catchOptions in a file, and give that to wham project.",
      );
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
    const lines = adviceSummary(
      {
        ...result,
        projections,
        catchOptions: model.advice.catchOptions === before.catchOptions ? undefined : result.catchOptions,
      },
      wordingOf(model),
    ).slice(1);
    if (lost.length > 0) lines.push("", `Removed, since the advice has changed: ${listed(lost)}.`);
    return { saved: after, lines };
  });
}

export interface DocumentFlags extends FigureOptions {
  readonly figures?: string;
  readonly docx?: string;
  readonly all?: boolean;
  readonly force?: boolean;
}

/** Refuses an option that has nothing to act on. */
export function checkDocumentFlags(flags: DocumentFlags, command: Command): void {
  const needs = {
    format: "figures",
    width: "figures",
    height: "figures",
    dpi: "figures",
    all: "docx",
    force: "docx",
  } as const;
  for (const [flag, needed] of Object.entries(needs))
    if (flags[flag as keyof typeof needs] !== undefined && flags[needed] === undefined)
      command.error(`error: --${flag} goes with --${needed}`);
  if (flags.format === undefined && (flags.width ?? flags.height ?? flags.dpi) !== undefined)
    command.error("error: --width, --height and --dpi go with --format png or --format svg");
}

/**
 * Gives `work` the means to write a report's figures and its Word file. Where they are to go is checked first, and must
 * not be `resultsFolder`.
 */
export async function withDocuments(
  flags: DocumentFlags,
  resultsFolder: string,
  work: (writeDocuments: (report: () => Report) => Promise<void>) => Promise<void>,
): Promise<void> {
  const { figures: folder, docx, format } = flags;
  const words = docx === undefined ? undefined : { ...(await import("../disk/word.js")), docx };
  words?.checkWordFile(words.docx, flags.force);
  const writeWord = async (report: () => Report): Promise<void> => {
    if (!words) return;
    await words.writeWord(words.docx, report(), flags);
    say(`Wrote ${docx}`);
  };
  if (folder === undefined) return work(writeWord);
  if (resolve(folder) === resolve(resultsFolder))
    throw new InputError({ file: folder, message: "is the folder of the results. Give --figures another folder." });
  const { exportFiguresTo, figureFolder, layoutOf, writeFiguresTo } = await import("../disk/figures.js");
  if (format) layoutOf(flags);
  await figureFolder(folder).hold((output) => {
    attended(output).checkReplaceable();
    return work(async (make) => {
      const report = make();
      const names = format ? await exportFiguresTo(output, report, flags) : writeFiguresTo(output, report);
      const count = (extension: string): number => names.filter((name) => name.endsWith(`.${extension}`)).length;
      say(
        `Wrote ${count(format ?? "svg")} figures${format ? `, ${count("csv")} tables and captions.md` : ""} to ${folder}`,
      );
      await writeWord(() => report);
    });
  });
}

export async function report(folder: string, flags: Flags & DocumentFlags, command: Command): Promise<void> {
  checkDocumentFlags(flags, command);
  const options = { ...(await pluginsOf(flags)), onNotice: note };
  const hasDocuments = (flags.figures ?? flags.docx) !== undefined;
  await withDocuments(flags, folder, async (writeDocuments) => {
    let output: OutputFolder;
    try {
      output = storedFitFolder(folder);
    } catch (error) {
      if (!hasDocuments || !(error instanceof DiskError || error instanceof LockedError)) throw error;
      await writeDocuments(() => fitReport(readFit(folder, options)));
      const why = error instanceof LockedError ? "is being changed by another run" : "cannot be written";
      return note(`${folder} ${why}, so its own tables and report are left as they are.`);
    }
    await attended(output).hold(async () => {
      if (hasDocuments) output.keepAlive();
      const saved = readFit(folder, options);
      await writeDocuments(() => fitReport(saved));
      await updateFit(output, saved);
    });
    sayWhere(folder, flags);
  });
}

const [COMPARISON_FILE, COMPARISON_TABLE] = ["comparison.json", "comparison.csv"];

export async function compare(
  folders: string[],
  flags: Flags & DocumentFlags & { out: string },
  command: Command,
): Promise<void> {
  checkDocumentFlags(flags, command);
  if (new Set(folders.map((folder) => resolve(folder))).size < Math.max(2, folders.length))
    command.error("error: name two or more different fits");
  const options = { ...(await pluginsOf(flags)), onNotice: note };
  const names = folders.map((folder) => basename(resolve(folder)));
  const fits = folders.map((folder, k) => ({
    ...readFit(folder, options),
    name: new Set(names).size === names.length ? names[k] : folder,
  }));
  await withDocuments(flags, flags.out, (writeDocuments) =>
    new OutputFolder(flags.out, "comparison", [COMPARISON_FILE, COMPARISON_TABLE, REPORT_FILE]).hold(async (output) => {
      attended(output).checkReplaceable();
      const comparison = compareFits(fits, options);
      const page = comparisonReport(fits, comparison);
      output.write({
        [COMPARISON_FILE]: json(comparison),
        [COMPARISON_TABLE]: comparisonCsv(comparison),
        [REPORT_FILE]: html(page),
      });
      const byReml = fits.filter(({ result }) => result.reml).map(({ name }) => name);
      say(...comparisonSummary(comparison), ...(byReml.length > 0 ? ["", `Fitted by REML: ${byReml.join(", ")}`] : []));
      if (flags.docx !== undefined) output.keepAlive();
      await writeDocuments(() => page);
      sayWhere(flags.out, flags);
    }),
  );
}
