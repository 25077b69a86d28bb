// How one model differs from another, in words.
import { type Model, type Observed, observationsOf } from "@wham-ts/model";
import { describeRuns, groupBy, isMap } from "@wham-ts/model/lists";

type Path = readonly string[];

const OWNERS: Readonly<Record<string, string>> = {
  stocks: "stock",
  fleets: "fleet",
  indices: "index",
  covariates: "covariate",
  tags: "tags",
  scannedTags: "tags",
  selectivity: "selectivity block",
  projections: "projection",
};
/** These change no number. */
const LABELS = ["format", "name", "acknowledge"];
/** Observations are compared themselves, since a file's name says nothing of what it holds. */
const OBSERVED =
  /^(fleets|indices|covariates|tags|scannedTags)\.\*\.(catch|data|releases|recaptures|observedWeight|(\w+\.){1,2}(data|sampleSize))$/;
const AXES = ["year", "age", "cohort", "parameter"];
/** These hold groups of ages or ranges of years, which may look like a table's rows. */
const GROUPS = ["estimate", "only", "ages", "closed"];
/** Keys that do not read well with their words merely set apart. */
const WORDS: Readonly<Record<string, string>> = { fbarAges: "Fbar ages", percentSpr: "percent SPR" };
const LONGEST_LIST = 10;

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const spaced = (key: string): string => key.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);
const isTable = (x: unknown, key = ""): boolean =>
  !GROUPS.includes(key) &&
  Array.isArray(x) &&
  !x.some(isMap) &&
  (x.flat().length > LONGEST_LIST || x.every(Array.isArray)) &&
  x.length > 0;

/** As it would be written in a model file, but for tables. */
function shown(value: unknown, under?: string): string {
  if (isTable(value, under)) return "a table";
  if (Array.isArray(value)) return `[${value.map((item) => shown(item, under)).join(", ")}]`;
  if (!isMap(value)) return String(value);
  const entries = Object.entries(value).map(([key, child]) => `${key}: ${shown(child, key)}`);
  return entries.length > 0 ? `{ ${entries.join(", ")} }` : "the defaults";
}

/** Such as "Stock cod: " and "survival deviations by year". */
function subjectOf(path: Path): [owner: string, subject: string] {
  const isOwned = Object.hasOwn(OWNERS, path[0]) && path.length > 1;
  const keys = isOwned ? path.slice(2) : path;
  const words = keys.flatMap((key, k) => {
    if (keys[k - 1] === "regions") return `in ${key}`;
    if (key === "regions" && k < keys.length - 1) return [];
    const isAxis = ["deviations", "rho"].includes(keys[k - 1]) && AXES.includes(key);
    return isAxis ? `by ${key}` : Object.hasOwn(WORDS, key) ? WORDS[key] : spaced(key);
  });
  return [isOwned ? `${capital(OWNERS[path[0]])} ${path[1]}: ` : "", words.join(" ")];
}

function sentence(path: Path, say: (subject: string) => string): string {
  const [owner, subject] = subjectOf(path);
  return `${capital(owner + say(subject).trim())}.`;
}

const withRest = (rest: object): string => (Object.keys(rest).length > 0 ? `, with ${shown(rest).slice(2, -2)}` : "");

function effectsDiffer(base: readonly unknown[], own: readonly unknown[], owner: Path): string[] {
  const told = (verb: string, effects: readonly unknown[], others: readonly unknown[]): string[] =>
    effects
      .filter((effect) => !others.some((other) => isSame(effect, other)))
      .map((effect) => {
        const { covariate, ...rest } = effect as Record<string, unknown>;
        return sentence(owner, (subject) => `${verb} effect of ${covariate} on ${subject || "it"}${withRest(rest)}`);
      });
  return [...told("leaves out the", base, own), ...told("adds an", own, base)];
}

function deviationsTold(verb: string, deviations: Record<string, unknown>, owner: Path): string {
  const axes = AXES.filter((axis) => axis in deviations).map((axis) => `${deviations[axis]} by ${axis}`);
  const rest = Object.fromEntries(Object.entries(deviations).filter(([key]) => !AXES.includes(key)));
  const how = axes.length > 0 ? `, ${axes.join(" and ")}` : "";
  return sentence(owner, (subject) => `${verb} deviations${subject && ` of ${subject}`}${how}${withRest(rest)}`);
}

/** Whether a map does no more than let something vary, so that it is best told by what it holds. */
const onlyVaries = (value: unknown, path: Path): boolean =>
  isMap(value) &&
  Object.keys(value).length > 0 &&
  (path.at(-1) === "regions" || Object.keys(value).every((key) => ["deviations", "effects", "regions"].includes(key)));

function settingsDiffer(base: unknown, own: unknown, path: Path): string[] {
  if (isSame(base, own) || OBSERVED.test(path.map((key, k) => (k === 1 ? "*" : key)).join("."))) return [];
  const isCollection = path.length === 1 && Object.hasOwn(OWNERS, path[0]);
  const alone = base === undefined || own === undefined ? (base ?? own) : undefined;
  const isKey = path.length > 2;
  if (isKey && path.at(-1) === "effects" && [base, own].every((each) => Array.isArray(each ?? [])))
    return effectsDiffer((base ?? []) as unknown[], (own ?? []) as unknown[], path.slice(0, -1));
  if (isKey && path.at(-1) === "deviations" && isMap(alone))
    return [deviationsTold(own ? "sets the" : "leaves out the", alone, path.slice(0, -1))];
  if (isCollection || (isMap(base) && isMap(own)) || (isKey && onlyVaries(alone, path))) {
    const [a, b] = [base ?? {}, own ?? {}] as Record<string, unknown>[];
    return [...new Set([...Object.keys(a), ...Object.keys(b)])]
      .filter((key) => path.length > 0 || !LABELS.includes(key))
      .flatMap((key) => settingsDiffer(a[key], b[key], [...path, key]));
  }
  if (path.length === 2 && Object.hasOwn(OWNERS, path[0]) && (base === undefined || own === undefined))
    return [`${own === undefined ? "Leaves out" : "Adds"} the ${OWNERS[path[0]]} ${path[1]}.`];
  // What these hold is told with the observations.
  const told = (value: unknown): string =>
    shown(
      isMap(value) && /Composition$|^ageAtLength$/.test(path.at(-1) ?? "") ? { ...value, data: "…" } : value,
      path.at(-1),
    );
  if (own === undefined && isSame(base, {})) return [sentence(path, (subject) => `leaves out ${subject}`)];
  if (own === undefined) return [sentence(path, (subject) => `leaves out ${subject}, which was ${told(base)}`)];
  if (base === undefined) return [sentence(path, (subject) => `sets ${subject} to ${told(own)}`)];
  if ([base, own].every((each) => isTable(each, path.at(-1)))) {
    // Rows for further years are no change to those that both have.
    const [a, b] = [base, own] as unknown[][];
    const [short, long] = a.length < b.length ? [a, b] : [b, a];
    const isPart = [0, long.length - short.length].some((k) => isSame(short, long.slice(k, k + short.length)));
    return isPart ? [] : [sentence(path, (subject) => `the table of ${subject || "values"} has other values`)];
  }
  const text = (value: unknown): string => (isSame(path, ["years"]) ? (value as number[]).join("–") : told(value));
  return [sentence(path, (subject) => `changes ${subject && `${subject} `}from ${text(base)} to ${text(own)}`)];
}

/** By term and year, in the units of the data, and without the noise of rounding. */
function observedIn(model: Model): Map<string, Map<number, string>> {
  return new Map(
    [...observationsOf(model)].map(([term, observations]) => {
      const centre =
        model.covariates.find(({ name }) => term === `covariates.${name}.observations`)?.centre?.value ?? 0;
      const text = (rows: readonly Observed[]): string =>
        JSON.stringify(rows, (key, x) =>
          typeof x === "number" ? Number((key === "value" ? x + centre : x).toPrecision(9)) : x,
        );
      return [term, new Map([...groupBy(observations, ({ year }) => year)].map(([year, rows]) => [year, text(rows)]))];
    }),
  );
}

function observationsDiffer(base: Model, own: Model): string[] {
  const [a, b] = [observedIn(base), observedIn(own)];
  const isOfBoth = (year: number): boolean => [base, own].every(({ years }) => year >= years[0] && year <= years[1]);
  return [...new Set([...a.keys(), ...b.keys()])].flatMap((term) => {
    const [, group, name, kind] = /^(\w+)\.(.*?)\.((?:(?:discards|unsorted)\.)?\w+)$/s.exec(term) ?? [];
    const has = (model: Model): boolean =>
      (model[group as "fleets"] ?? []).some((each: { name: string }) => each.name === name);
    if (!has(base) || !has(own)) return [];
    const [before, after] = [a, b].map((each) => each.get(term) ?? new Map<number, string>());
    // A change of the model's years is told once, and not for each series.
    const years = [...new Set([...before.keys(), ...after.keys()])]
      .filter((year) => group === "covariates" || isOfBoth(year))
      .sort((x, y) => x - y);
    const changes = Object.entries({
      "are added for": years.filter((year) => !before.has(year)),
      "are left out for": years.filter((year) => !after.has(year)),
      "have other values or errors in": years.filter(
        (year) => before.has(year) && after.has(year) && before.get(year) !== after.get(year),
      ),
    }).flatMap(([what, which]) => (which.length > 0 ? `${what} ${describeRuns(which)}` : []));
    const what = ["index", "observations"].includes(kind) ? "observations" : `${spaced(kind).replace(".", " ")} data`;
    return changes.length > 0 ? sentence([group, name], () => `the ${what} ${changes.join(", and ")}`) : [];
  });
}

/** A sentence for each way in which a model's settings or data differ from those of `base`. */
export function differences(base: Model, model: Model): string[] {
  const settingsOf = ({ origin, years }: Model): object => ({ ...origin.settings, years });
  return [...settingsDiffer(settingsOf(base), settingsOf(model), []), ...observationsDiffer(base, model)];
}
