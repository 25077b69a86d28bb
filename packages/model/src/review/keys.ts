// The numbers and lists of the model file itself. Only what the user wrote is judged, and not what an ASAP3 file filled in.
import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { isMap, membersOf, rounded } from "../lists.js";
import type { Specification } from "../model/model.js";
import { reviewSum } from "./advice.js";
import { greatest } from "./measures.js";
import { doubtAboutM } from "./tables.js";

type Frame = Pick<Specification, "ages" | "seasons" | "lengths">;

/** `doubt` is given the numbers that are written for a key, bare or as its `value`, and says why they cannot be meant. */
interface Rule {
  /** Matched against the path, in which each of the user's own names is a `*`. */
  readonly at: RegExp;
  readonly name: string;
  doubt(values: readonly number[], model: Frame): string | false | undefined;
}

const above =
  (most: number, remedy: (value: number) => string): Rule["doubt"] =>
  (values) =>
    greatest(values) > most && `is ${greatest(values)}. ${remedy(greatest(values))}`;
const asProportion = (value: number): string => `If ${value}% is meant, write ${rounded(value / 100)}.`;

const amongBins: Rule["doubt"] = (values, { lengths }) => {
  const length = greatest(values);
  if (!lengths || (length < 3 * lengths.to && length > Math.max(lengths.from, lengths.to / 7))) return false;
  return `is ${length}, but the length bins run from ${lengths.from} to ${lengths.to}. Is it in other units, such as mm for cm?`;
};

const RULES: readonly Rule[] = [
  {
    at: /^stocks\.\*(\.male)?\.naturalMortality(\.regions\.\*)?$/,
    name: "implausible-m",
    // A list or a table is reviewed as it is read.
    doubt: (values, { ages }) =>
      values.length === 1 &&
      doubtAboutM(
        membersOf(ages).map(() => values[0]),
        membersOf(ages),
      ),
  },
  {
    at: /^extraMortality\.\*$/,
    name: "implausible-m",
    doubt: above(3, (m) => `It is an instantaneous rate. ${asProportion(m)}`),
  },
  {
    at: /\.fishingMortality$/,
    name: "implausible-f",
    doubt: above(4, (f) => `It is an instantaneous rate. ${asProportion(f)}`),
  },
  {
    at: /\.shedding$/,
    name: "implausible-value",
    doubt: above(2, (rate) => `It is a rate by year. ${asProportion(rate)}`),
  },
  {
    at: /^(stocks\.\*\.(naturalMortality|growth|weight|maturity)).*\.maleOffset$/,
    name: "implausible-value",
    doubt: (values) => {
      const offset = values.find((each) => Math.abs(each) > 2.5);
      return (
        offset !== undefined &&
        `is ${offset}, so the males' value is ${rounded(Math.exp(offset))} times the females'. It is the log of their ratio, and not their difference.`
      );
    },
  },
  { at: /\.steepness$/, name: "implausible-value", doubt: above(15, asProportion) },
  {
    at: /^(stocks\.\*(\.male)?\.(recruitment|survival|naturalMortality|initialNumbers|growth|weight)|fleets|extraMortality).*\.deviations\.sd$/,
    name: "implausible-cv",
    doubt: above(4.9, (sd) => `It is an sd of the log, much like a CV. ${asProportion(sd)}`),
  },
  {
    at: /\.(naturalMortality|steepness|catchability|catchMultiplier)\.prior\.sd$/,
    name: "implausible-cv",
    doubt: above(10, (sd) => `It is an sd on the link scale, so this prior says nothing. ${asProportion(sd)}`),
  },
  {
    at: /\.numbersAtAge\.sd$/,
    name: "implausible-cv",
    doubt: above(4.9, (sd) => `It is an sd of the log, much like a CV. ${asProportion(sd)}`),
  },
  {
    at: /\.sdScale$/,
    name: "implausible-cv",
    doubt: above(19, (scale) => `It multiplies the sd of each observation. ${asProportion(scale)}`),
  },
  {
    at: /\.catchMultiplier$/,
    name: "implausible-value",
    doubt: ([value]) =>
      (value >= 10 || value < 0.5) &&
      `is ${value}, so the true catch is ${value} times that reported. For 20% more than was reported, write 1.2.`,
  },
  {
    at: /^(indices\.\*\.time|stocks\.\*\.spawningTime)$/,
    name: "implausible-time",
    doubt: (values) =>
      values.includes(1) &&
      "is 1, the very end of the year. It is a fraction of the year and not a month: the middle of January is 0.04.",
  },
  {
    at: /^stocks\..*\.(growth\.asymptoticLength|maturity\.midpoint|growth)$/,
    name: "implausible-value",
    doubt: amongBins,
  },
  {
    at: /\.growth\.referenceLength$/,
    name: "implausible-value",
    doubt: (values, model) =>
      greatest(values) > (model.lengths?.to ?? Infinity) &&
      `is ${greatest(values)}, above the last length bin. Is it in other units, such as mm for cm?`,
  },
  {
    at: /\.growth\.rate$/,
    name: "implausible-value",
    doubt: above(4, (rate) => `It is a rate by year. ${asProportion(rate)}`),
  },
  {
    at: /\.growth\.sd$/,
    name: "implausible-value",
    doubt: (values, { lengths }) =>
      lengths &&
      (greatest(values) < lengths.to / 200 || greatest(values) > lengths.to / 2) &&
      `is at most ${greatest(values)}, for lengths of up to ${lengths.to}. Give sds in the units of the bins, and not CVs.`,
  },
  {
    at: /^stocks\.\*(\.male)?\.weight\.exponent$/,
    name: "implausible-value",
    doubt: ([value]) =>
      (value < 2 || value > 4) &&
      `is ${value}, but weight goes as about the cube of length. Is it swapped with the coefficient?`,
  },
];

/** The maps whose keys are the user's own names. */
const NAMED = new Set([
  "stocks",
  "fleets",
  "indices",
  "selectivity",
  "covariates",
  "extraMortality",
  "projections",
  "regions",
  "moves",
  "presence",
  "mustLeave",
  "scannedTags",
  "tags",
  "reporting",
  "extraSd",
]);
/** The keys that list every member. */
const LISTS =
  /(^fbarAges|.\.(ages|seasons|only|estimate|year|(years|[a-z]+Years(\.\w+)?)\.years|(presence|mustLeave)\.\*))(\.#)?$/;

/** Whether the elements between the two that are estimated have the values at which such elements are usually fixed. */
function isRestFixed(parent: Record<string, unknown>, [first, last]: readonly number[], { ages }: Frame): boolean {
  const between = Array.isArray(parent.value) ? parent.value.slice(first - ages[0] + 1, last - ages[0]) : [];
  return between.length > 0 && between.every((value) => value === 0 || value === 1);
}

function reviewList(
  reader: Reader,
  path: KeyPath,
  list: readonly unknown[],
  parent: Record<string, unknown>,
  model: Frame,
): void {
  const key = path.findLast((each) => typeof each === "string");
  if (!list.every((each) => typeof each === "number")) return;
  const [first, last] = [list[0], list[list.length - 1]];
  if (key === "fbarAges" && list.length > 2 && greatest(list) + greatest(list.map((age) => -age)) >= list.length)
    reader.warn(path, `is [${list.join(", ")}], which skips an age. Is one mistyped?`, { name: "list-not-range" });
  if (list.length !== 2 || last - first < 2 || last - first > 1000) return;
  if ((key === "seasons" || path.includes("mustLeave")) && first === 1 && last === model.seasons.length) return;
  if (key === "estimate" && (last - first < 3 || isRestFixed(parent, list, model))) return;
  if (key === "year" && Array.isArray(parent.value)) return;
  const all = last - first < 10 ? membersOf([first, last]).join(", ") : `${first}, ${first + 1}, …, ${last}`;
  reader.warn(
    path,
    `is [${first}, ${last}], which means those two only, and none between. For all of them, write [${all}].`,
    { name: "list-not-range" },
  );
}

function reviewSeasons(reader: Reader, lengths: readonly number[]): void {
  const areEnds =
    lengths.length > 1 &&
    [1, 12].includes(lengths[lengths.length - 1]) &&
    lengths.every((each, k) => k === 0 || each > lengths[k - 1]);
  if (areEnds)
    reader.warn(
      ["seasons"],
      `are [${lengths.join(", ")}], which are taken as the seasons' lengths. If they are their ends, write the differences.`,
      { name: "implausible-time" },
    );
  else reviewSum(reader, ["seasons"], lengths);
}

/** `written` is the file as the user wrote it. */
export function reviewKeys(reader: Reader, written: Record<string, unknown>, model: Frame): void {
  const visit = (node: unknown, path: KeyPath, pattern: string, parent: Record<string, unknown>): void => {
    const given = isMap(node) ? node.value : node;
    const values = Array.isArray(given) ? given : [given];
    if (values.length > 0 && values.every((each) => typeof each === "number"))
      for (const { at, name, doubt } of RULES) {
        const message = at.test(pattern) && doubt(values, model);
        if (message) reader.warn(path, message, { name });
      }
    if (Array.isArray(node)) {
      const isList = LISTS.test(pattern);
      if (isList) reviewList(reader, path, node, parent, model);
      for (const [k, child] of node.entries())
        if (isList ? Array.isArray(child) : isMap(child)) visit(child, [...path, k], `${pattern}.#`, parent);
    } else if (isMap(node)) {
      const [above, own] = ["", ...pattern.split(".")].slice(-2);
      // Under `averageYears`, keys such as `selectivity` hold years.
      const isNamed = NAMED.has(own) && above !== "averageYears";
      for (const [key, child] of Object.entries(node))
        visit(child, [...path, key], `${pattern}${pattern && "."}${isNamed ? "*" : key}`, node);
    }
  };
  visit(written, [], "", {});
  if (Array.isArray(written.seasons)) reviewSeasons(reader, written.seasons);
}
