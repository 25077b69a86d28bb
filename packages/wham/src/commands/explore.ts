import { InputError } from "@wham-ts/formats";
import type { ImportOptions } from "@wham-ts/importers";
import { aligned } from "@wham-ts/report/summary";
import type { Command } from "commander";
import { counting, say, warn } from "../cli/terminal.js";
import { exploreInto, readFamily } from "../disk/families.js";
import { familyReport, familySummary } from "../presentation.js";
import { checkDocumentFlags, type DocumentFlags, withDocuments } from "./present.js";
import { attended, type Flags, NOT_CONVERGED, pluginsOf, running, sayWhere } from "./shared.js";

interface ExploreFlags extends Flags, ImportOptions, DocumentFlags {
  readonly out?: string;
  readonly check?: boolean;
}

const STAGES = {
  fits: "Fits",
  retries: "Fits from a neighbour's estimates",
  peels: "Peels",
  hindcasts: "Hindcasts",
  catches: "The ensemble's catches",
  risks: "The ensemble's risks",
} as const;

export async function explore(path: string, flags: ExploreFlags, command: Command): Promise<void> {
  const { out = "", discards, reading, strict, restart, report } = flags;
  if (!out && !flags.check) command.error("error: required option '-o, --out <dir>' not specified");
  checkDocumentFlags(flags, command);
  const { plugins } = await pluginsOf(flags);
  const family = readFamily(path, { plugins, discards, reading, strict });
  const { members, warnings } = family;
  warn(warnings);
  if (flags.check) {
    const rows = members.map(({ name, choices }) => [name, ...Object.values(choices)]);
    return say(
      family.name,
      ...aligned([["Model", ...Object.keys(members[0].choices)], ...rows]),
      "",
      `${members.length > 1 ? `All ${members.length} models` : "The model"} can be fitted.`,
    );
  }
  const { runner, onNotice } = await running(flags, "");
  await withDocuments(flags, out, async (writeDocuments) => {
    const exploration = await exploreInto(
      out,
      family,
      {
        ...{ plugins, runner, onNotice, restart, report },
        onProgress: (done, total, stage) => counting(STAGES[stage])(done, total),
        onWritten: counting("Folders"),
      },
      attended,
    );
    const found = exploration.result.warnings.slice(warnings.length);
    if (!strict) warn(found);
    say(familySummary(exploration));
    await writeDocuments(() => familyReport(exploration));
    sayWhere(out, flags);
    if (strict && found.length > 0) throw new InputError(found);
    if (exploration.result.models.some(({ converged }) => !converged)) process.exitCode = NOT_CONVERGED;
  });
}
