// The usual choices in a model, each read from the model file's text and written back into it.
import { type Document, isMap, parseDocument } from "yaml";
import { type Schema, wordsAt } from "./schema.js";

export interface Choice {
  readonly label: string;
  readonly options: readonly string[];
  readonly current: string;
  /** Gives the new text. */
  choose(option: string): string;
}

type Path = readonly string[];
type Tree = { readonly [key: string]: Tree | undefined };

/** Stands for something that only the editor can express. */
const OTHER = "as in the file";
const IID = { year: "iid" };
const AR1 = { year: "ar1" };
const BY_YEAR = { none: undefined, "independent years": IID, "correlated years": AR1 };
const SURVIVAL = {
  none: undefined,
  independent: { deviations: { ...IID, age: "iid" } },
  "correlated years": { deviations: { ...AR1, age: "iid" } },
  "correlated years and ages": { deviations: { ...AR1, age: "ar1" } },
};
const COMPOSITIONS = { ageComposition: "Ages", lengthComposition: "Lengths", ageAtLength: "Ages at length" };

class Chooser {
  private readonly document: Document;
  private readonly tree: Tree;

  constructor(
    text: string,
    private readonly schema: Schema,
  ) {
    this.document = parseDocument(text);
    this.tree = this.document.errors.length > 0 ? {} : this.document.toJS();
  }

  at(path: Path): Tree | undefined {
    return path.reduce((node: Tree | undefined, key) => node?.[key] ?? undefined, this.tree);
  }

  names(...path: Path): string[] {
    return isMap(this.document.getIn(path)) ? Object.keys(this.at(path) ?? {}) : [];
  }

  /** One of some whole values for a key. */
  among(label: string, path: Path, options: Readonly<Record<string, unknown>>): Choice {
    const written = JSON.stringify(this.at(path));
    const current = Object.keys(options).find((name) => JSON.stringify(options[name]) === written) ?? OTHER;
    return {
      label,
      current,
      options: [...Object.keys(options), ...(current === OTHER ? [OTHER] : [])],
      choose: (option) => this.with(path, option === OTHER ? this.at(path) : options[option]),
    };
  }

  /** The word that picks a form. The other keys of its map belong to the old form, so only those in `kept` stay. */
  form(label: string, path: Path, key: string, fallback: string, kept: (option: string) => Path): Choice {
    const written = this.at(path);
    const current = String(written?.[key] ?? fallback);
    return {
      label,
      current,
      options: wordsAt(this.schema, [...path, key]),
      choose: (option) =>
        option === current
          ? this.with(path, written)
          : this.with(path, {
              ...Object.fromEntries(kept(option).map((name) => [name, written?.[name]])),
              [key]: option,
            }),
    };
  }

  /** The word that picks a correlation. The parameters of the old one, which are `dropped`, go with it. */
  correlation(label: string, path: Path, key: string, dropped: Path): Choice {
    const others = Object.keys(this.at(path) ?? {}).filter((name) => !dropped.includes(name));
    return this.form(label, path, key, "iid", () => others);
  }

  /** The effect of one covariate, among any others. */
  effect(label: string, path: Path, covariate: string): Choice {
    const all = [this.at([...path, "effects"]) ?? []].flat();
    const others = all.filter((each) => String(each.covariate) !== covariate);
    const withLag = (lag: number): unknown[] => [...others, { covariate, lag }];
    const options = {
      none: others.length > 0 ? others : undefined,
      "same year": withLag(0),
      "year before": withLag(1),
    };
    const choice = this.among(label, [...path, "effects"], options);
    const own = all.filter((each) => !others.includes(each));
    const current =
      own.length > 1 ? undefined : own[0] ? ["same year", "year before"][Number(own[0].lag ?? 0)] : "none";
    return current ? { ...choice, current, options: Object.keys(options) } : choice;
  }

  reading(text: string): Chooser {
    return new Chooser(text, this.schema);
  }

  /** The text with this value at a path. */
  with(path: Path, value: unknown): string {
    const document = this.document.clone();
    const parent = path.slice(0, -1);
    // A bare number is a known value, and stays one inside the map that now takes its place.
    const bare = isMap(document.getIn(parent)) ? undefined : this.at(parent);
    if (bare !== undefined)
      document.setIn(parent, document.createNode({ value: bare, estimate: false }, { flow: true }));
    if (value !== undefined) document.setIn(path, document.createNode(value, { flow: true }));
    else if (document.hasIn(path)) document.deleteIn(path);
    return document.toString({ lineWidth: 0, flowCollectionPadding: false });
  }
}

function stockChoices(chooser: Chooser, stock: string): Choice[] {
  const recruitment = ["stocks", stock, "recruitment"];
  const form = chooser.form("Recruitment", recruitment, "model", "annual", (option) =>
    option === "annual" || option === "random-walk" ? [] : ["deviations", "effects"],
  );
  if (form.current === "annual") return [form];
  // Annual recruitment has no process, and so cannot keep one for survival.
  const choose = form.choose;
  form.choose = (option) =>
    option === "annual"
      ? chooser.reading(choose(option)).with(["stocks", stock, "survival"], undefined)
      : choose(option);
  const survival = chooser.among("Survival deviations", ["stocks", stock, "survival"], SURVIVAL);
  if (form.current === "random-walk") return [form, survival];
  const deviations = { "independent years": undefined, "correlated years": AR1 };
  return [
    form,
    chooser.among("Recruitment deviations", [...recruitment, "deviations"], deviations),
    survival,
    ...chooser.names("covariates").map((name) => chooser.effect(`Effect of ${name}`, recruitment, name)),
  ];
}

function fishingChoices(chooser: Chooser, fleet: string): Choice[] {
  const path = ["fleets", fleet, "fishingMortality"];
  const written = chooser.at(path);
  if (String(written?.model) === "random-walk") {
    const hasOneState = Array.isArray(written?.ages) && written.ages.length === 1;
    return hasOneState ? [] : [chooser.correlation("Steps of F between ages", [...path, "deviations"], "age", ["rho"])];
  }
  // A known F, or one with keys of its own years, is left to the editor.
  const isFree = typeof written !== "number" && !Array.isArray(written) && written?.estimate === undefined;
  if (!isFree || chooser.at(["fleets", fleet, "lastYearF"])) return [];
  const options = { "free in each year": undefined, "a random walk": { year: "random-walk" }, "correlated years": AR1 };
  return [chooser.among("Yearly F", [...path, "deviations"], options)];
}

function sourceChoices(chooser: Chooser, kind: string, name: string): Choice[] {
  const likelihoods = Object.entries(COMPOSITIONS)
    .filter(([key]) => chooser.at([kind, name, key]))
    .map(([key, label]): Choice => {
      const form = chooser.form(label, [kind, name, key], "likelihood", "multinomial", () => [
        "data",
        "sampleSize",
        "units",
        "ages",
      ]);
      // Length data have many zeros, which only likelihoods of counts can take.
      return key === "ageComposition"
        ? form
        : { ...form, options: form.options.filter((name) => name.includes("mult")) };
    });
  const numbers = [kind, name, "numbersAtAge"];
  const hasOneAge = [chooser.at([kind, name, "ages"])].flat().filter((age) => age !== undefined).length === 1;
  if (chooser.at(numbers) && !hasOneAge)
    likelihoods.unshift(chooser.correlation("Errors between ages", numbers, "correlation", ["rho", "cholesky"]));
  if (kind === "fleets") return [...fishingChoices(chooser, name), ...likelihoods];
  const catchability = [kind, name, "catchability"];
  return [
    ...likelihoods,
    chooser.among("Catchability deviations", [...catchability, "deviations"], BY_YEAR),
    ...chooser
      .names("covariates")
      .map((covariate) => chooser.effect(`Effect of ${covariate}`, catchability, covariate)),
  ];
}

function selectivityChoices(chooser: Chooser, block: string): Choice[] {
  const form = chooser.form("Form", ["selectivity", block], "form", "logistic", () => []);
  // Forms by length have no default starts, so they are left to the editor.
  const options = form.options.filter((option) => option === form.current || !/^length-|normal$/.test(option));
  const across = form.current === "age-specific" ? "age" : "parameter";
  const deviations = { none: undefined, independent: { ...IID, [across]: "iid" }, "correlated years": AR1 };
  return [{ ...form, options }, chooser.among("Deviations", ["selectivity", block, "deviations"], deviations)];
}

export function choicesIn(text: string, schema: Schema): { title: string; choices: Choice[] }[] {
  const chooser = new Chooser(text, schema);
  const each = (
    key: string,
    word: string,
    choices: (name: string) => Choice[],
  ): { title: string; choices: Choice[] }[] =>
    chooser.names(key).map((name) => ({ title: `${word} ${name}`, choices: choices(name) }));
  return [
    ...each("stocks", "Stock", (name) => stockChoices(chooser, name)),
    ...each("fleets", "Fleet", (name) => sourceChoices(chooser, "fleets", name)),
    ...each("indices", "Index", (name) => sourceChoices(chooser, "indices", name)),
    ...each("selectivity", "Selectivity", (name) => selectivityChoices(chooser, name)),
  ].filter(({ choices }) => choices.length > 0);
}
