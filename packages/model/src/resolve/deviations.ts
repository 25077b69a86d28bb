import type { KeyPath } from "@wham-ts/formats";
import type { WrittenDeviations } from "../file/written.js";
import { BLOCK, CORRELATIONS, DEVIATIONS } from "../keys/idioms.js";
import { declared, defaultsOf } from "../keys/shapes.js";
import { membersOf } from "../lists.js";
import type { Block, Column, Deviations, Parameter } from "../model/idioms.js";
import { resolveDeviationValues } from "./deviation-values.js";
import { type Frame, rangeOf, yearRange } from "./frame.js";
import { CORRELATION, type Elements, groupsOf, resolveParameter, spread } from "./parameter.js";

type AxisName = "year" | "age" | "parameter" | "cohort";
const AXES: readonly AxisName[] = ["year", "age", "parameter", "cohort"];

export interface DeviationSpec {
  /** The sets of axes that are allowed, each in the order year, age, parameter, cohort. */
  readonly axes: readonly string[];
  /** The start of the sd. */
  readonly sd: number;
  /** What the columns are made from. By default there is one. */
  readonly elements?: Elements;
  /** The positions that can deviate. By default all. */
  readonly eligible?: readonly number[];
  /** The term of the likelihood. By default the path of what deviates. */
  readonly term?: string;
  /** The keys beyond the usual that it takes, and those that it does not. */
  readonly takes?: readonly ("only" | "distribution")[];
  readonly refuses?: readonly ("blocks" | "shared")[];
  /** The first year has none, as for numbers that are predicted from the year before. */
  readonly skipsFirstYear?: boolean;
}

function columnsOf(
  frame: Frame,
  path: KeyPath,
  { only }: WrittenDeviations,
  { elements, eligible }: DeviationSpec,
  hasColumns: boolean,
): Column[] {
  if (!elements) return [{ name: "all" }];
  const allowed = eligible ?? [...elements.names.keys()];
  const groups = only ? groupsOf(frame, [...path, "only"], only, elements) : allowed.map((k) => [k]);
  const excluded = groups.flat().find((k) => !allowed.includes(k));
  if (excluded !== undefined)
    frame.reader.fault(
      [...path, "only"],
      `names ${elements.axis} ${elements.names[excluded]}, which is fixed on a bound and cannot deviate. Leave it out.`,
    );
  if (groups.length === 0)
    frame.reader.fault(path, "have nothing to act on, since everything is left out or fixed on a bound. Remove them.");
  if (!hasColumns || groups.length === 0) return [{ name: "all", members: groups.flat() }];
  return groups.map((members) => ({
    name: members.length === 1 ? elements.names[members[0]] : members.map((k) => elements.names[k]).join("+"),
    members,
  }));
}

/** Why a block's `only` does not choose what it seems to. The block also changes the `unnamed`. */
function whyOnlyFails(
  only: readonly unknown[],
  unnamed: readonly (string | number)[],
  columns: readonly Column[],
  axis = "element",
): string {
  if (only.length === 0) return "is empty, so this block changes nothing. Name what it changes, or leave the key out.";
  return columns[0].name === "all"
    ? `changes nothing, since one deviation serves every ${axis}, so the block changes them all. To change only these, move "only" up beside "blocks", or add ${axis}: iid there.`
    : `leaves out ${axis} ${unnamed.join(", ")}, which the block changes too, since it is tied to one that is named. Name it here, or untie them in the "only" beside "blocks".`;
}

function blocksOf(
  frame: Frame,
  path: KeyPath,
  written: NonNullable<WrittenDeviations["blocks"]>,
  columns: readonly Column[],
  elements: Elements | undefined,
): Block[] {
  const { reader } = frame;
  const taken = new Set<string>();
  if (written.length === 0)
    reader.warn(path, "is empty, so no year has a deviation. List the blocks, or remove the deviations.", {
      name: "unused-key",
    });
  return written.map((block, b) => {
    const { years: range, only, each, value, estimate } = { ...defaultsOf(BLOCK), ...block };
    const here = [...path, b];
    const years = yearRange(
      frame,
      [...here, "years"],
      reader.need([...here, "years"], range, "Give the block's [first, last]."),
      rangeOf(frame.years),
    );
    const names = columns.flatMap(({ members = [0] }) => members.map((k) => elements?.names[k] ?? "all"));
    const owners = columns.flatMap(({ members = [0] }, c) => members.map(() => c));
    const chosen = [
      ...new Set(
        only?.map(
          (name) =>
            owners[reader.find([...here, "only"], name, names, "one of the ages or parameters that deviate")] ?? 0,
        ) ?? columns.keys(),
      ),
    ];
    const unnamed = names.filter((name, k) => chosen.includes(owners[k]) && !only?.map(String).includes(String(name)));
    if (only && (only.length === 0 || unnamed.length > 0))
      reader.warn([...here, "only"], whyOnlyFails(only, unnamed, columns, elements?.axis), { name: "unused-key" });
    const cells = membersOf(years).flatMap((year) =>
      chosen.map((c) => `${year}${columns.length > 1 ? ` for ${columns[c].name}` : ""}`),
    );
    const overlap = cells.find((cell) => taken.has(cell));
    if (overlap) reader.fault(here, `overlaps an earlier block in ${overlap}. Put each year in one block.`);
    for (const cell of cells) taken.add(cell);
    const values = spread(frame, [...here, "value"], value, {
      axis: "column",
      names: chosen.map((c) => columns[c].name),
    });
    return { years, columns: chosen, values: values.map((x) => x ?? 0), each, estimated: estimate };
  });
}

/** The years or the cohorts of the rows. */
function rowsOf(
  { years, ages }: Frame,
  { year, cohort }: WrittenDeviations,
  spec: DeviationSpec,
): number[] | undefined {
  if (year) return years.slice(spec.skipsFirstYear ? 1 : 0);
  return cohort && membersOf([years[0] - ages[ages.length - 1], years[years.length - 1] - ages[0]]);
}

const isKnown = (parameter: Parameter | undefined): boolean => !parameter?.elements.some(({ variable }) => variable);

/** `path` is that of the key `deviations`. */
export function resolveDeviations(
  frame: Frame,
  path: KeyPath,
  written: WrittenDeviations,
  spec: DeviationSpec,
): Deviations {
  const { reader } = frame;
  const { year, cohort, blocks, distribution, value } = written;
  const treatment = written.estimate === false ? "known" : (written.treatment ?? DEVIATIONS.keys.treatment.default);
  const axes = AXES.filter((axis) => written[axis]);
  if (!spec.axes.includes(axes.join(" ")) && !AXES.some((axis) => reader.isSpoiled([...path, axis]))) {
    const choices = spec.axes.map((each) => each.replaceAll(" ", " and ")).join(", or by ");
    reader.fault(
      path,
      `${axes.length > 0 ? `cannot be by ${axes.join(" and ")}` : "need an axis, such as year: iid"}. Here they can be by ${choices}.`,
    );
  }
  const isFree = treatment === "free" || treatment === "known";
  const usual = [
    ...AXES,
    ...(blocks && treatment !== "known" ? [] : ["value", "estimate"]),
    ...(treatment === "known" ? [] : ["treatment", "blocks", "shared"]),
    ...(isFree ? [] : ["sd", "rho"]),
    ...(spec.takes ?? []),
    ...(distribution === "student-t" ? ["degreesOfFreedom"] : []),
  ];
  if (treatment === "known") reader.need([...path, "value"], value, "Known deviations need a table of their values.");
  reader.allowOnly(
    path,
    written,
    usual.filter((key) => !spec.refuses?.some((each) => each === key)),
    isFree ? `${treatment} deviations` : blocks ? "deviations in blocks" : "these deviations",
  );
  if (isFree && axes.some((axis) => written[axis] !== "iid"))
    reader.fault(path, `are ${treatment}, and such deviations cannot be correlated. Write iid for each axis.`);

  const acrossName = axes.find((axis) => axis === "age" || axis === "parameter");
  const across = acrossName && {
    axis: written[acrossName] ?? "iid",
    name: spec.elements?.axis === "age" ? ("age" as const) : acrossName,
  };
  const columns = columnsOf(frame, path, written, spec, across !== undefined);
  const isThreeWay = cohort !== undefined && year !== undefined;
  if (isThreeWay && year === "random-walk")
    reader.fault(
      [...path, "year"],
      "cannot be a random walk in a field by year, age and cohort. Use ar1 with a rho of 1.",
    );
  reader.allowOnly(
    [...path, "rho"],
    written.rho ?? {},
    axes.filter((axis) => written[axis] === "ar1"),
    "an axis that is not ar1",
  );
  const rhoOf = (axis: AxisName | undefined): Parameter | undefined =>
    axis && written[axis] === "ar1"
      ? resolveParameter(frame, [...path, "rho", axis], written.rho?.[axis], {
          link: isThreeWay ? "identity" : CORRELATION,
          ...declared(CORRELATIONS.keys[axis]),
          role: "variance",
        })
      : undefined;
  const deviations: Deviations = {
    name: path.join("."),
    term: spec.term ?? path.slice(0, -1).join("."),
    year,
    across,
    cohort,
    columns,
    treatment,
    sd: resolveParameter(frame, [...path, "sd"], isFree ? 1 : written.sd, {
      link: "log",
      start: spec.sd,
      role: "variance",
      oneForAll: true,
      elements: across && { axis: across.name, names: columns.map(({ name }) => name) },
    }),
    rho: { year: rhoOf("year"), across: rhoOf(acrossName), cohort: rhoOf("cohort") },
    values:
      value === undefined
        ? undefined
        : resolveDeviationValues(frame, [...path, "value"], value, rowsOf(frame, written, spec), {
            axis: across?.name ?? "column",
            names: columns.map(({ name }) => name),
          }),
    blocks: blocks && blocksOf(frame, [...path, "blocks"], blocks, columns, spec.elements),
    degreesOfFreedom:
      distribution === "student-t"
        ? resolveParameter(frame, [...path, "degreesOfFreedom"], written.degreesOfFreedom, {
            link: { lower: 2, upper: 100 },
            ...declared(DEVIATIONS.keys.degreesOfFreedom),
            role: "variance",
          })
        : undefined,
  };
  const hasKnownDensity = [deviations.sd, ...Object.values(deviations.rho)].every(isKnown);
  if (blocks && written.shared !== undefined)
    reader.fault([...path, "shared"], "cannot go with blocks. Remove one of the two.");
  if (blocks && !year)
    reader.fault([...path, "blocks"], "are runs of years, so the deviations must vary by year. Add year: iid.");
  else if (blocks && !isFree && !(treatment === "penalized" && hasKnownDensity)) {
    reader.fault(
      [...path, "blocks"],
      "need treatment: free, or treatment: penalized with a known sd and rho. The sd and rho cannot be estimated from years that share one deviation.",
    );
  } else if (treatment === "penalized" && !isKnown(deviations.sd)) {
    reader.warn(
      [...path, "treatment"],
      "is penalized while the sd is estimated, so the fit drives the sd towards 0. Give a known sd, or write treatment: integrated.",
      { name: "penalized-sd" },
    );
  }
  return written.shared === undefined ? deviations : frame.sharing.field(written.shared, path, deviations, written);
}
