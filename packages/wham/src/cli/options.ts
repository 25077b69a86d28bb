import { type Command, InvalidArgumentError, Option } from "commander";

export function whole(least: number, most = 1e6): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (Number(text) > least && Number(text) < most) return Number(text);
    throw new InvalidArgumentError(`Give a number between ${least} and ${most}.`);
  };
}

export function amounts(text: string): number[] {
  const values = text.split(",").map((each) => (each.trim() === "" ? Number.NaN : Number(each)));
  if (values.every((value) => value >= 0 && value < Infinity)) return values;
  throw new InvalidArgumentError("Give numbers of 0 or more, with commas between them, as in 0,0.1,0.2.");
}

/** Numbers, or multipliers with an x before or after each. */
export function heldValues(text: string): { values: number[]; isMultiplier: boolean } {
  const words = text.split(",").map((each) => each.trim());
  const bare = words.map((word) => word.replace(/^[x×]|[x×]$/i, ""));
  const marked = words.filter((word, k) => word !== bare[k]).length;
  if (bare.every((word) => word !== "" && Number.isFinite(Number(word))) && (marked === 0 || marked === words.length))
    return { values: bare.map(Number), isMultiplier: marked > 0 };
  throw new InvalidArgumentError(
    "Give numbers with commas between them, as in 0.1,0.2,0.3; or multipliers, each with an x, as in x0.5,x1,x2.",
  );
}

/** An empty name is what a script passes when its variable is not set. */
export function folderName(text: string): string {
  if (text !== "") return text;
  throw new InvalidArgumentError("Name a folder. For the working folder, write a dot.");
}

export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** Options that several commands share. */
export type Group = (command: Command) => Command;

export const plugins: Group = (command) =>
  command.option("--plugin <module>", "load extensions from a JavaScript module; may be repeated", repeated);
export const strict: Group = (command) =>
  command.option("--strict", "treat warnings as errors, except those listed under acknowledge in the file");
export const out: Group = (command) => command.requiredOption("-o, --out <dir>", "the folder to write", folderName);
export const report: Group = (command) => command.option("--no-report", "leave out the tables and the report");
export const force: Group = (command) => command.option("--force", "replace files that are already there");
export const seed: Group = (command) =>
  command.option("--seed <n>", "the seed of the random numbers (default: 1)", whole(0, 2 ** 32));
export const restart: Group = (command) =>
  command.option("--restart", "start again and discard the work that is stored, instead of resuming");
export const replicates =
  (fallback: string): Group =>
  (command) =>
    seed(command).option("--replicates <n>", `how many replicates to run (default: ${fallback})`, whole(1));

export const parallel: Group = (command) =>
  command
    .option(
      "-j, --jobs <n>",
      "how many threads to use (default: one for each core, if the work is long enough to gain by them)",
      whole(1, 1024),
    )
    .addOption(new Option("--redis <url>", "hand the tasks to the workers of a Redis queue").conflicts("jobs"));

export const documents: Group = (command) =>
  command
    .option("--docx <file>", "also write the report as a Word document")
    .option("--all", "with --docx: also include the figures and tables that are collapsed in report.html")
    .option("--force", "with --docx: replace a file that has been edited")
    .option("--figures <dir>", "also write every figure into this folder, as SVG unless you give --format", folderName)
    .addOption(
      new Option(
        "--format <kind>",
        "with --figures: the figures' format; also writes the tables as CSV, and captions for Quarto",
      ).choices(["png", "svg"]),
    )
    .option(
      "--width <pixels>",
      "with --format: the width of each figure (default: 2000 for PNG, 800 for SVG)",
      whole(240, 8000),
    )
    .option(
      "--height <pixels>",
      "with --format: the height of each figure (default: what its panels need)",
      whole(160, 8000),
    )
    .option(
      "--dpi <n>",
      "with --format png: dots per inch; more gives larger text (default: the width prints as 17 cm)",
      whole(48, 2400),
    );

export const asap3: Group = (command) =>
  command
    .addOption(
      new Option("--discards <how>", "for ASAP3 files: leave dead discards out, or make them a fleet").choices([
        "ignore",
        "fleet",
      ]),
    )
    .addOption(
      new Option(
        "--reading <whose>",
        "for ASAP3 files: read them as R WHAM does, or apply ASAP's own settings",
      ).choices(["wham", "asap"]),
    );

export const rWham: Group = (command) =>
  command
    .option("--object <name>", "for R's files: which model, if there are several")
    .addOption(
      new Option("--start <values>", "for a fit of R WHAM: start from its estimates, or from its input").choices([
        "estimates",
        "input",
      ]),
    );

/** Gathers each QUANTITY=PATH of a flag that may be repeated. */
function chosenFile(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const [, quantity, path] = /^([a-z]+)=(.+)$/i.exec(text) ?? [];
  if (!path) throw new InvalidArgumentError("Write a quantity, = and a file, as in cn=canum.txt.");
  const key = quantity.toLowerCase();
  return { ...earlier, [key]: [...(Object.hasOwn(earlier, key) ? earlier[key] : []), path] };
}

export const sam: Group = (command) =>
  command
    .option("--conf <file>", "for a SAM folder: its configuration (default: model.cfg or conf/model.cfg)")
    .option(
      "--file <quantity=file>",
      "for a Lowestoft folder: the file of cn, cw, sw, mo, nm, pf, pm, lf, lw, dw or survey; may be repeated",
      chosenFile,
    )
    .addOption(
      new Option(
        "--as <kind>",
        "for a Lowestoft folder: write SAM's model (from its configuration, or else its defaults), or a model with selectivity curves as in R WHAM",
      ).choices(["sam", "wham"]),
    );
