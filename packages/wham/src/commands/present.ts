// The commands that work from stored fits without a search.
import { basename, dirname, resolve } from "node:path";
import { compare as compareFits } from "@wham-ts/diagnostics";
import { writeCsv } from "@wham-ts/formats";
import { adviceSummary, aligned } from "@wham-ts/report/summary";
import type { Command } from "commander";
import { say } from "../cli/terminal.js";
import { filesAt, readNamed } from "../disk/files.js";
import { REPORT_FILE, readFit, updateFit } from "../disk/fits.js";
import { OutputFolder } from "../disk/folder.js";
import { comparisonReport, comparisonTable, fitReport, html, type Report } from "../presentation.js";
import { project as withAdvice } from "../project.js";
import { json } from "../stored.js";
import { addTo, type Flags, pluginsOf, sayWhere } from "./shared.js";

export async function project(
  folder: string,
  file: string | undefined,
  flags: Flags & { catchOptions?: boolean; f?: number[]; catch?: number[] },
  command: Command,
): Promise<void> {
  const hasOptions = flags.catchOptions || flags.f || flags.catch;
  if (file === undefined && !hasOptions)
    command.error("error: give a file of scenarios, or --catch-options, --f or --catch");
  await addTo(folder, flags, async (saved) => {
    let { assessment } = saved;
    if (file !== undefined) assessment = withAdvice(assessment, readNamed(file), { files: filesAt(dirname(file)) });
    if (hasOptions) assessment = withAdvice(assessment, { catchOptions: { f: flags.f, catch: flags.catch } });
    const { model, result } = assessment;
    const before = saved.model.advice;
    const asked = model.advice.projections
      .filter((scenario) => !before.projections.includes(scenario))
      .map(({ name }) => name);
    const projections = Object.fromEntries(
      Object.entries(result.projections ?? {}).filter(([name]) => asked.includes(name)),
    );
    const { retrospective, residuals } = saved.result;
    const analyses = {
      ...saved.analyses,
      stochasticProjections: file === undefined ? saved.analyses?.stochasticProjections : undefined,
    };
    return {
      saved: { ...saved, assessment, model, analyses, result: { ...result, retrospective, residuals } },
      lines: adviceSummary({
        ...result,
        projections,
        catchOptions: model.advice.catchOptions === before.catchOptions ? undefined : result.catchOptions,
      }).slice(1),
    };
  });
}

async function writeFiguresIfAsked(folder: string | undefined, report: Report): Promise<void> {
  if (folder === undefined) return;
  const { writeFigures } = await import("../disk/figures.js");
  say(`Wrote ${writeFigures(folder, report).length} figures to ${folder}`);
}

export async function report(folder: string, flags: Flags & { figures?: string }): Promise<void> {
  const saved = readFit(folder, await pluginsOf(flags));
  await updateFit(folder, saved);
  await writeFiguresIfAsked(flags.figures, fitReport(saved));
  sayWhere(folder, flags);
}

export async function compare(
  folders: string[],
  flags: Flags & { out: string; figures?: string },
  command: Command,
): Promise<void> {
  if (new Set(folders.map((folder) => resolve(folder))).size < Math.max(2, folders.length))
    command.error("error: name two or more different fits");
  const options = await pluginsOf(flags);
  const names = folders.map((folder) => basename(resolve(folder)));
  const fits = folders.map((folder, k) => ({
    ...readFit(folder, options),
    name: new Set(names).size === names.length ? names[k] : folder,
  }));
  const comparison = compareFits(fits, options);
  const page = comparisonReport(fits, comparison);
  const rows = comparison.rows.map(({ name, converged, nll, fixedEffects, aic, deltaAic, mohnsRho }) => [
    name,
    converged,
    nll,
    fixedEffects,
    aic,
    deltaAic,
    mohnsRho?.ssb,
    mohnsRho?.fbar,
    mohnsRho?.recruitment,
  ]);
  const csv = writeCsv([
    ["model", "converged", "nll", "fixedEffects", "aic", "deltaAic", "rhoSsb", "rhoFbar", "rhoRecruitment"],
    ...rows,
  ]);
  new OutputFolder(flags.out, "comparison").write({
    "comparison.json": json(comparison),
    "comparison.csv": csv,
    [REPORT_FILE]: html(page),
  });
  say(
    ...aligned(comparisonTable(comparison), ""),
    ...(comparison.withheld ? ["", `AIC is withheld. ${comparison.withheld}`] : []),
  );
  await writeFiguresIfAsked(flags.figures, page);
  sayWhere(flags.out, flags);
}
