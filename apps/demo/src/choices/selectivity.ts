// Blocks of selectivity and retention. Each form comes with starts of its own, and with what must be known for it to be estimated.
import { isMap, rounded } from "@wham-ts/model/lists";
import { at, type Path, type Tree, withValue } from "../model/tree.js";
import { AR1, type Chooser, type Controls, IID } from "./chooser.js";

interface User {
  readonly source: Path;
  readonly isRetention: boolean;
}

const uses = (written: unknown, block: string): boolean =>
  [written].flat().some((each) => String(at(each, ["use"]) ?? each) === block);

export const usersOf = (chooser: Chooser, block: string): User[] =>
  ["fleets", "indices"].flatMap((kind) =>
    chooser
      .names(kind)
      .flatMap((name) =>
        ["selectivity", "retention"]
          .filter((role) => [[role], ["male", role]].some((key) => uses(chooser.at(kind, name, ...key), block)))
          .map((role) => ({ source: [kind, name], isRetention: role === "retention" })),
      ),
  );

const span = (ages: readonly number[], share: number): number => rounded(ages[0] + share * (ages.length - 1), 2);
export const logisticStart = (ages: readonly number[]): number[] => [Math.max(0.5, span(ages, 0.25)), 1];

/** The ages of which a block's users have samples. */
function sampledAges(chooser: Chooser, users: readonly User[]): number[] {
  const sampled = users.flatMap(({ source }) =>
    ["ageComposition", "numbersAtAge"]
      .filter((key) => chooser.has(...source, key))
      .flatMap(
        (key) => (chooser.at(...source, key, "ages") ?? chooser.at(...source, "ages") ?? chooser.ages) as number[],
      ),
  );
  return chooser.ages.filter((age) => sampled.includes(age));
}

/** One age is known at 1, since F or catchability could otherwise make up for any level. It is where the old curve is likely to be at its top. */
function byAge(ages: readonly number[], sampled: readonly number[], isFalling: boolean): Tree {
  const full = sampled[isFalling ? 0 : Math.round(0.7 * (sampled.length - 1))];
  const value = ages.map((age) => (age === full ? 1 : 0.5));
  return { value, estimate: sampled.filter((age) => age !== full) };
}

function startsOf(chooser: Chooser, users: readonly User[], current: string): Record<string, Tree> {
  const { ages } = chooser;
  const sampled = sampledAges(chooser, users);
  const edges = [chooser.at("lengths", "edges") ?? [chooser.at("lengths", "from"), chooser.at("lengths", "to")]]
    .flat()
    .map(Number);
  const [shortest, range] = [edges[0], edges[edges.length - 1] - edges[0]];
  const hasLengths = range > 0 && users.some(({ source }) => chooser.has(...source, "lengthComposition"));
  const byLength = [rounded(shortest + 0.35 * range, 2), rounded(range / 15, 2)];
  const known = { estimate: ["midpoint", "width"] };
  if (users.some(({ isRetention }) => isRetention))
    return {
      "scaled-logistic": { value: [...logisticStart(ages), 0.95], ...known },
      ...(sampled.length > 1 && { "age-specific": { value: 0.5 } }),
      ...(hasLengths && { "length-scaled-logistic": { value: [...byLength, 0.95], ...known } }),
    };
  return {
    ...((sampled.length > 2 || hasLengths) && { logistic: { value: logisticStart(ages) } }),
    ...(sampled.length > 2 && { "decreasing-logistic": { value: [span(ages, 0.75), 1] } }),
    ...(sampled.length > 4 && { "double-logistic": { value: [...logisticStart(ages), span(ages, 0.9), 1] } }),
    ...(sampled.length > 1 && { "age-specific": byAge(ages, sampled, current.includes("decreasing")) }),
    ...(hasLengths && { "length-logistic": { value: byLength } }),
  };
}

export function selectivityControls(chooser: Chooser, block: string): Controls {
  const path = ["selectivity", block];
  const current = String(chooser.at(...path, "form") ?? "logistic");
  const starts = startsOf(chooser, usersOf(chooser, block), current);
  const across = current === "age-specific" ? "age" : "parameter";
  const isEstimated = isMap(chooser.at(...path)) && chooser.at(...path, "estimate") !== false;
  return [
    {
      label: "Form",
      path: [...path, "form"],
      current,
      options: Object.keys(starts),
      owns: [path],
      change: (form) => withValue(chooser.tree, path, { ...(form !== "logistic" && { form }), ...starts[form] }),
    },
    isEstimated &&
      chooser.among("Deviations", [...path, "deviations"], {
        none: undefined,
        independent: { ...IID, [across]: "iid" },
        "correlated years": AR1,
      }),
    /^(length-)?(scaled-|decreasing-)?logistic$/.test(current) &&
      chooser.males("Males' midpoint", path, { value: 0, estimate: ["midpoint"] }),
  ];
}
