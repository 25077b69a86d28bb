import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError, writeCsv } from "@wham-ts/formats";
import { exportModel, type Folder, hasMultiplier, type Model, type PluginOptions } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { aligned, formatted, percent } from "@wham-ts/report/summary";
import * as simulation from "@wham-ts/simulation";
import type { Command } from "commander";
import { checkPlugins } from "../check-plugins.js";
import { counting, note, say, warn } from "../cli/terminal.js";
import { convergenceWarnings, readFit } from "../disk/fits.js";
import { type OutputFolder, writeEditable } from "../disk/folder.js";
import { isFolder, readModel } from "../disk/models.js";
import { replicateFile } from "../disk/replicate-file.js";
import { addTo, withAnalyses } from "./adding.js";
import { SIMULATED } from "./replacing.js";
import { type Flags, pluginsOf, running } from "./shared.js";

/** The file's name has a digest of the test's settings, so tests with other settings keep their replicates apart. */
const storeIn = (output: OutputFolder, name: string, { restart }: Flags) =>
  replicateFile((digest) => output.claim(`${name}-${digest.slice(0, 8)}.jsonl`), { restart });

function modelAt(path: string, options: PluginOptions, { strict }: Flags): Model {
  const model = readModel(path, { ...options, strict });
  warn(model.warnings);
  return model;
}

function fitAt(folder: string, options: PluginOptions): simulation.Truth {
  const saved = readFit(folder, options);
  checkPlugins(saved, folder);
  warn(convergenceWarnings(saved, folder));
  return saved.assessment;
}

/** The risks against the given points if there are any, and otherwise against those of SPR. */
function riskLines({ scenarios }: simulation.StochasticProjections, percentSpr: number): string[] {
  const kind = Object.values(scenarios).some(({ risks }) => risks?.given) ? "given" : "spr";
  const rows = Object.entries(scenarios).flatMap(([name, { years, risks }]) => {
    const own = risks?.[kind];
    if (!own) return [];
    const yearly = membersOf(years).map((year, y) => [
      name,
      String(year),
      ...[own.overfishing, own.overfished, own.atTarget].map((each) => percent(each?.[y])),
    ]);
    return [...yearly, [name, "any", percent(own.everOverfishing), percent(own.everOverfished), ""]];
  });
  return rows.length === 0
    ? []
    : [
        "",
        `Chances, against ${kind === "given" ? "the given" : `the F${percentSpr}%`} reference points`,
        ...aligned([["Scenario", "Year", "Overfishing", "Overfished", "At its SSB target"], ...rows]),
      ];
}

function projections(folder: string, flags: Flags & { estimates?: boolean }): Promise<void> {
  return addTo(folder, flags, async (saved) => {
    const found = await simulation.stochasticProjections(saved.assessment, {
      ...(await running(flags, "Futures")),
      estimates: flags.estimates,
    });
    const text = (spread: (typeof found.scenarios)[string]["ssb"][number] | undefined): string =>
      `${formatted(spread?.median)} (${formatted(spread?.p05)} to ${formatted(spread?.p95)})`;
    const rows = Object.entries(found.scenarios).map(([name, { years, ssb, catch: caught, stopped }]) => [
      name,
      String(years[1]),
      text(ssb.at(-1)),
      text(caught.at(-1)),
      String(stopped),
    ]);
    const lines = [
      `Medians of ${found.replicates} futures${found.drawsEstimates ? " that draw the estimates too" : ""} (seed ${found.seed}), with their central 90%`,
      ...aligned([
        ["Scenario", "Year", "SSB", hasMultiplier(saved.model) ? "Reported catch" : "Catch", "Fell short"],
        ...rows,
      ]),
      ...(Object.values(found.scenarios).some(({ stopped }) => stopped > 0)
        ? [
            '"Fell short" counts the futures in which the stock could not give the catch, or the rule gave no F. They go on with what could be caught, and are included in the medians.',
          ]
        : []),
      ...riskLines(found, saved.model.advice.settings.percentSpr),
    ];
    return { saved: withAnalyses(saved, { stochasticProjections: found }), lines };
  });
}

/** The command does two jobs, and some options are for only one. Release 0.1.0 took them with either, so they are not refused. */
function warnOfUnused({ projections }: { projections?: boolean }, command: Command): void {
  const why = projections
    ? "with --projections, which draws the future processes and stores the result in the fit's own folder"
    : "without --projections, since data sets are drawn on one thread";
  for (const flag of projections ? ["out", "draw", "force"] : ["jobs", "redis"])
    if (command.getOptionValueSource(flag) === "cli") note(`Warning: --${flag} has no effect ${why}.`);
}

export async function simulate(
  path: string,
  flags: Flags & { out?: string; draw: string; projections?: boolean; estimates?: boolean },
  command: Command,
): Promise<void> {
  if (!existsSync(path))
    throw new InputError({
      file: path,
      message: "does not exist. Name a model file, or a folder that wham fit wrote.",
    });
  const isFit = isFolder(path);
  if (!isFit && (flags.projections || flags.out === undefined))
    command.error(
      `error: ${flags.projections ? "--projections needs the folder of a fit" : "give --out, the folder for the data sets"}`,
    );
  if (flags.estimates && !flags.projections) command.error("error: --estimates goes with --projections");
  warnOfUnused(flags, command);
  if (flags.projections) return projections(path, flags);
  const options = await pluginsOf(flags);
  const truth: simulation.Truth = isFit ? fitAt(path, options) : { model: modelAt(path, options, flags), options };
  const { out = join(path, SIMULATED), seed = 1, replicates = 1, draw, force } = flags;
  const years = membersOf(truth.model.years);
  const folderOf = (replicate: number): string => `replicate-${replicate}`;
  const dataSet = (replicate: number): Folder => {
    const { model, values, population } = simulation.simulate(truth, {
      seed,
      replicate,
      processes: draw !== "observations",
      observations: draw !== "processes",
    });
    const { ssb, fbar, recruitment } = simulation.trueSeries(population);
    return {
      ...exportModel(
        model,
        `Simulated from ${truth.model.name}: seed ${seed}, replicate ${replicate}, drawing ${draw === "both" ? "processes and observations" : draw}.`,
      ),
      "true-series.csv": writeCsv([
        ["year", "ssb", "fbar", "recruitment"],
        ...years.map((year, y) => [year, ssb[y], fbar[y], recruitment[y]]),
      ]),
      "true-effects.csv": writeCsv([["effect", "linkedValue"], ...values]),
    };
  };
  function* dataSets(): Generator<[string, Folder]> {
    for (let replicate = 1; replicate <= replicates; replicate++) {
      yield [folderOf(replicate), dataSet(replicate)];
      counting("Data sets")(replicate, replicates);
    }
  }
  const replaced = writeEditable(out, dataSets(), force);
  if (replaced > 0 && existsSync(join(out, folderOf(replicates + 1))))
    note(
      `Warning: ${join(out, folderOf(replicates + 1))} and any after it are left from an earlier simulation, which differed. Delete them before you use all the data sets together.`,
    );
  say(
    `Wrote ${replicates === 1 ? "one data set" : `${replicates} data sets`} to ${out} (seed ${seed}), each with its truth. Fit one with:`,
    `  wham fit ${join(out, folderOf(1), "model.yaml")} --out refit`,
  );
}

export function selfTest(folder: string, flags: Flags & { unconditional?: boolean; model?: string }): Promise<void> {
  return addTo(folder, flags, async (saved, output) => {
    const fitted = flags.model === undefined ? undefined : modelAt(flags.model, saved.assessment.options, flags);
    const store = storeIn(output, fitted ? "cross-test" : "self-test", flags);
    const found = await simulation.selfTest(saved.assessment, {
      ...(await running(flags, "Replicates")),
      conditional: !flags.unconditional,
      fitted,
      store,
    });
    const rows = Object.entries(found.series).map(([name, { overall }]) => [
      name,
      overall.median === null ? "–" : `${(100 * overall.median).toFixed(1)}%`,
      percent(overall.coverage),
    ]);
    const lines = [
      `${found.converged} of ${found.replicates} refits converged (${found.conditional ? "conditional" : "unconditional"}, seed ${found.seed})`,
      ...Object.entries(found.failures).map(([why, count]) => `${count} could not be run: ${why}`),
      ...aligned([["Over all years", "Median error", "Coverage of 95% intervals"], ...rows]),
    ];
    return { saved: withAnalyses(saved, fitted ? { crossTest: found } : { selfTest: found }), lines };
  });
}
