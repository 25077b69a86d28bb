import { availableParallelism } from "node:os";
import { dirname } from "node:path";
import { type Assessment, fitModel, Prepared } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import type { ImportOptions } from "@wham-ts/importers";
import type { Progress } from "@wham-ts/laplace";
import { summary } from "@wham-ts/report/summary";
import { jobsThatFit } from "../address-space.js";
import { say, showFit, warn } from "../cli/terminal.js";
import { filesAt } from "../disk/files.js";
import { fitFolder, fitIn, presentationNames, readFit, updateFit } from "../disk/fits.js";
import { readModel } from "../disk/models.js";
import { savedFit } from "../stored.js";
import type { RFlags } from "./r-wham.js";
import { replace } from "./replacing.js";
import { attended, type Flags, forRFile, NOT_CONVERGED, pluginsOf, running, sayWhere } from "./shared.js";

interface FitFlags extends Flags, ImportOptions, Omit<RFlags, "out"> {
  readonly out: string;
  readonly retro?: number;
  readonly residuals?: boolean;
  readonly reml?: boolean;
  readonly from?: string;
  readonly fit: boolean;
  readonly pathsFrom?: string;
}

/** A fit that ends sooner than this need not start the thread that keeps its folder's lock fresh. */
const QUICK_MS = 1500;
/** Each thread of one fit needs its own room for derivatives, and more than these gain little. */
const DEFAULT_THREADS = 4;

export async function fit(path: string, flags: FitFlags): Promise<void> {
  const { out, retro, residuals, from, discards, reading, strict } = flags;
  const options = await pluginsOf(flags);
  const imported = await (await forRFile(path, flags))?.openR(path, flags);
  const files = filesAt(flags.pathsFrom ?? dirname(path));
  const model = imported?.model ?? readModel(path, { ...options, files, discards, reading, strict });
  const start = from === undefined ? imported?.start : readFit(from, options).assessment.values;
  const more = retro || residuals ? await import("./additions.js") : undefined;
  if (retro) more?.checkPeels(model, retro);
  // An empty batch fails now if Redis cannot be reached, before the folder is touched.
  if (retro && flags.redis)
    await (await running(flags, "")).runner?.run(
      { task: { name: "", prepare: () => () => null }, shared: null, items: [], environment: options },
      { onOutcome() {} },
    );
  const names = [
    ...presentationNames(model),
    ...(retro ? ["retrospective.csv", "rho-adjusted.csv"] : []),
    ...(residuals ? ["residuals.csv", "residual-statistics.csv"] : []),
  ];

  await fitFolder(out, flags.report ? names : []).hold(async (output) => {
    attended(output).checkReplaceable();
    imported?.checkFolder(output);
    if (imported) imported.tell();
    else warn(model.warnings);
    const onProgress = (progress: Progress): void => {
      if (performance.now() > QUICK_MS) output.keepAlive();
      showFit(progress);
    };
    const threads = jobsThatFit(flags.jobs ?? Math.min(DEFAULT_THREADS, availableParallelism()));
    const prepared = (): Prepared => new Prepared(model, { ...options, threads });
    const search = { start, onProgress };
    const searched = (): Assessment => {
      const own = imported?.fit?.(search);
      if (!own) return prepared().fit({ ...search, reml: flags.reml });
      return flags.reml ? fitModel(own.model, { ...options, ...search, start: own.values, reml: true }) : own;
    };
    const fitted = savedFit(flags.fit ? searched() : prepared().unfitted(start));
    const found = fitted.result.warnings?.slice(model.warnings.length) ?? [];
    if (!strict) warn(found);

    // The fit is stored before its peels and residuals are made, so that it is not lost if those are interrupted.
    let { saved, lines } = await replace(output, fitIn(output, options), fitted, more ? { report: false } : flags);
    imported?.write(output);
    if (more) {
      output.keepAlive();
      for (const line of lines.splice(0)) say(line);
      if (retro) saved = await more.withRetrospective(saved, retro, flags);
      if (residuals) saved = more.withResiduals(saved, flags);
      await updateFit(output, saved, flags);
    }
    say(summary(saved));
    sayWhere(out, flags);
    for (const line of lines) say(line);
    if (strict && found.length > 0) throw new InputError(found);
    if (flags.fit && !saved.result.converged) process.exitCode = NOT_CONVERGED;
  });
}
