// The commands that come before a fit.
import { join } from "node:path";
import { describeFault } from "@wham-ts/formats";
import { describeLedger, type FolderOptions, type ImportOptions } from "@wham-ts/importers";
import { jsonSchema } from "@wham-ts/model";
import { total } from "@wham-ts/model/lists";
import { describeModel } from "@wham-ts/report";
import { aligned } from "@wham-ts/report/summary";
import { note, say, warn } from "../cli/terminal.js";
import { isRPath } from "../disk/files.js";
import { check as checkModel } from "../disk/models.js";
import { example as copyExample, importFiles } from "../disk/starting-files.js";
import { examples } from "../examples.js";
import type { RFlags } from "./r-wham.js";
import { type Flags, forRFile, pluginsOf } from "./shared.js";

/** The command that runs an example, by its main file, where that is not a model. */
const COMMANDS: Readonly<Record<string, string>> = { "study.yaml": "mse", "family.yaml": "explore" };

export function example(name: string | undefined, { out = name ?? "", force }: Flags & { out?: string }): void {
  if (name === undefined) {
    say(
      "The built-in examples, all with simulated data:",
      ...aligned(Object.entries(examples).map(([each, { about }]) => [each, about])),
      "",
      "Copy one with: wham example NAME --out DIR",
    );
    return;
  }
  const { main, files } = copyExample(name, out, { force });
  const first =
    "otoliths.csv" in files
      ? `wham increments ${join(out, "otoliths.csv")} --out ${join(out, "index")}`
      : `wham ${COMMANDS[main] ?? "fit"} ${join(out, main)} --out ${main in COMMANDS ? "results" : "fit"}`;
  say(`Wrote ${Object.keys(files).length} files to ${out}. Next:`, `  ${first}`);
}

export async function importCommand(
  paths: string[],
  { out, ...options }: Flags & ImportOptions & FolderOptions & RFlags & { out: string },
): Promise<void> {
  const r = await forRFile(paths.find(isRPath) ?? paths[0], options);
  if (r) return r.importR(paths, out, options);
  const { format, folder, notes, needs, ledger } = importFiles(paths, out, options);
  const model = join(out, "model.yaml");
  const listed = (title: string, faults: typeof notes): string[] =>
    faults.length > 0 ? ["", title, ...faults.map((fault) => `  ${describeFault(fault)}`)] : [];
  say(
    `Read ${format} data. Wrote ${model} and ${Object.keys(folder).length - 1} tables.`,
    ...listed("Assumed:", notes),
    "",
    ...describeLedger(ledger),
    ledger.some(({ leftOut }) => leftOut.some(({ isLoss }) => isLoss))
      ? 'What is LOST is listed under "leftOut", and is a warning in every fit until you acknowledge it.'
      : "Nothing was lost.",
    ...listed("To be added or mended before it can be fitted:", needs),
    "",
    `Next: ${needs.length > 0 ? `edit ${model}, and then wham check ${model}` : `wham fit ${model} --out fit`}`,
  );
}

export async function check(path: string, flags: Flags & ImportOptions & RFlags & { json?: boolean }): Promise<void> {
  const imported = await (await forRFile(path, flags))?.openR(path, flags);
  const { model, fixed, random } = checkModel(imported?.model ?? path, { ...flags, ...(await pluginsOf(flags)) });
  if (imported) imported.tell(flags.json ? note : say);
  else warn(model.warnings);
  if (flags.json) return say(JSON.stringify(model));
  const counts = (kind: string, byName: Record<string, number>): string[] => [
    "",
    `${total(Object.values(byName))} ${kind} effects`,
    ...aligned(
      Object.entries(byName).map(([name, count]) => [String(count).padStart(5), name]),
      "",
    ),
  ];
  const warnings = model.warnings.length;
  say(
    model.name,
    ...aligned(describeModel({ model })),
    ...counts("fixed", fixed),
    ...counts("random", random),
    "",
    `The model can be fitted${warnings > 0 ? `, with ${warnings} warning${warnings > 1 ? "s" : ""}` : ""}.`,
  );
}

export async function schema(flags: Flags): Promise<void> {
  say(JSON.stringify(jsonSchema(await pluginsOf(flags))));
}
