import { join } from "node:path";
import { writeCsv } from "@wham-ts/formats";
import {
  DESIGNS,
  fitIncrements,
  incrementStudy,
  indexCsv,
  rankVariants,
  readIncrements,
  type Variant,
  type Widths,
} from "@wham-ts/increments";
import { aligned } from "@wham-ts/report/summary";
import { say, warn } from "../cli/terminal.js";
import { readNamed } from "../disk/files.js";
import { REPORT_FILE } from "../disk/fits.js";
import { everything, OutputFolder } from "../disk/folder.js";
import { html, incrementStudyReport, incrementStudyTable, incrementsReport, variantTable } from "../presentation.js";
import { json, RESULT_FILE } from "../stored.js";
import { attended, type Flags, NOT_CONVERGED, sayWhere } from "./shared.js";
import { runStudy } from "./studies.js";

const INDEX_FILE = "index.csv";

type IndexFlags = Flags & { out: string; variant?: Variant; widths: Widths };

export function increments(path: string, flags: IndexFlags): void {
  // There is no model file to acknowledge a warning in, so it is shown without the name that would ask for that.
  const fish = readIncrements(readNamed(path).content, path, (found) =>
    warn(found.map((warning) => ({ ...warning, name: undefined }))),
  );
  new OutputFolder(flags.out, "growth index", [RESULT_FILE, REPORT_FILE, INDEX_FILE]).use((output) =>
    writeIndex(attended(output), fish, flags),
  );
}

function writeIndex(output: OutputFolder, fish: ReturnType<typeof readIncrements>, flags: IndexFlags): void {
  const { out, variant, widths } = flags;
  output.checkReplaceable();
  output.keepAlive();
  const before = process.cpuUsage();
  const fits = variant ? [fitIncrements(fish, { variant, widths })] : rankVariants(fish, { widths });
  const { user, system } = process.cpuUsage(before);
  const [best] = fits;
  const index = best.converged ? indexCsv(fish, best) : undefined;
  const ranking = fits.map(({ variant: name, converged, nll, fixedEffects, aicc }) => ({
    variant: name,
    converged,
    nll,
    fixedEffects,
    aicc,
  }));
  const result = { format: 1, ...best, cpuSeconds: (user + system) / 1e6, fish: fish.map(({ name }) => name), ranking };
  output.write(
    {
      [RESULT_FILE]: json(result),
      ...(index ? { [INDEX_FILE]: index } : {}),
      ...(flags.report ? { [REPORT_FILE]: html(incrementsReport(fish, fits)) } : {}),
    },
    { outdated: everything },
  );
  const outcome = index
    ? `The index of the variant ${best.variant} is in ${join(out, INDEX_FILE)}, ready to be a covariate's data.`
    : best.converged
      ? `The variant ${best.variant} ${best.yearEffects ? "has no standard errors for its years" : "has no year effects"}, so there is no index.`
      : "No search ended at a true optimum, so there is no index. Try a simpler --variant, or the other --widths.";
  say(`${fish.length} fish, with ${widths} widths`, ...aligned(variantTable(fits)), "", outcome);
  sayWhere(out, flags);
  if (!best.converged) process.exitCode = NOT_CONVERGED;
}

export function study(flags: Flags & { out: string; design: keyof typeof DESIGNS; widths: Widths }): Promise<void> {
  return runStudy(flags, ["summary"], async (options) => {
    const result = await incrementStudy(DESIGNS[flags.design], { ...options, widths: flags.widths });
    const rows = result.scenarios.flatMap(({ name, converged, rSquared, errors }) =>
      Object.entries({ rSquared, ...errors }).map(([quantity, { p05, p25, median, p75, p95 }]) => [
        name,
        converged,
        quantity,
        p05,
        p25,
        median,
        p75,
        p95,
      ]),
    );
    const files = () => ({
      "summary.csv": writeCsv([["scenario", "converged", "quantity", "p05", "p25", "median", "p75", "p95"], ...rows]),
    });
    return { result, table: incrementStudyTable(result), files, report: () => incrementStudyReport(result) };
  });
}
