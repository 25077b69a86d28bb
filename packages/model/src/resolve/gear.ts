// How a fleet or an index takes each sex: its blocks and its weights.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenBlock, WrittenFleet, WrittenTable } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { MALE_INDEX } from "../keys/sources.js";
import { describeRuns, isMap, within } from "../lists.js";
import { type Unit, unitsOf } from "../model/sexes.js";
import { type Gear, NO_BLOCK, type Sex, type Source } from "../model/sources.js";
import type { Stock } from "../model/stock.js";
import { parametersIn } from "../model/traverse.js";
import { type Frame, isForSexes, rangeOf } from "./frame.js";
import { resolveParameter } from "./parameter.js";
import { resolveTable, WEIGHT } from "./tables.js";

/** What fleets and indices are resolved against, beyond the frame. */
export interface Setting {
  readonly frame: Frame;
  readonly stocks: readonly Stock[];
  readonly blocks: Readonly<Record<string, WrittenBlock>>;
  /** Whether each source keeps the years of its rows, for peels by source. */
  readonly keepsRows: boolean;
}

function blocksByYear({ frame, blocks }: Setting, path: KeyPath, written: WrittenFleet["selectivity"]): string[] {
  const { reader, years } = frame;
  if (written === undefined) return reader.need(path, undefined, 'Name a block under "selectivity".') ?? [];
  const periods = typeof written === "string" ? [{ years: rangeOf(years), use: written }] : written;
  periods.forEach((period, k) => {
    const here = typeof written === "string" ? path : [...path, k];
    reader.need([...here, "years"], period.years, "Give the period's [first, last].");
    const name = reader.need([...here, "use"], period.use, "Name a block.");
    if (name !== undefined && !reader.isSpoiled(["selectivity", name]))
      reader.find(here, name, Object.keys(blocks), "a selectivity block");
  });
  const using = years.map((year) => periods.filter((period) => period.years && within(period.years, year)));
  const [none, several] = [0, 2].map((count) => years.filter((_, y) => Math.min(2, using[y].length) === count));
  if (none.length > 0)
    reader.fault(path, `has no block for ${describeRuns(none)}. The periods must cover the model's years.`);
  if (several.length > 0)
    reader.fault(path, `has more than one block for ${describeRuns(several)}. The periods must not overlap.`);
  return using.map(([period]) => period?.use ?? "");
}

/** What a source's gear depends on, beyond what is written for it. */
export interface Needs {
  readonly needsBlock: boolean;
  readonly needsWeight: boolean;
  readonly repeatLastWeight?: boolean;
}

type Written = Pick<WrittenFleet, "selectivity" | "weight" | "retention" | "discards" | "male">;
type Weights = Pick<Gear, "weight" | "weighsSelected">;

/** The first stock's table, if every stock's weights for this sex are tables. */
function inheritedWeights({ frame, stocks }: Setting, sex: Sex): Weights {
  const weights = unitsOf({ ...frame, stocks }).flatMap((unit) => (unit.sex === sex ? [unit.stock.weight] : []));
  return { weight: weights.every((each) => each.model === "table") ? weights[0].table : undefined };
}

function weightTable({ frame }: Setting, path: KeyPath, written: WrittenTable, needs: Needs): Gear["weight"] {
  const rule = needs.needsWeight ? WEIGHT : { must: "a number", accepts: () => true };
  return resolveTable(frame, path, written, rule, { repeatLast: needs.repeatLastWeight });
}

/** `met` are the units that these weights serve. */
function resolveWeights(
  setting: Setting,
  path: KeyPath,
  written: NonNullable<Written["weight"]>,
  met: readonly Unit[],
  needs: Needs,
): Weights {
  const { reader } = setting.frame;
  if (!isMap(written)) return { weight: weightTable(setting, path, written as WrittenTable, needs) };
  reader.need([...path, "model"], written.model, "Write model: selected, or give a table.");
  const other = met.find(
    ({ stock }) => stock.weight.model !== "length-weight" && !reader.isSpoiled(["stocks", stock.name, "weight"]),
  );
  if (other)
    reader.fault(
      [...path, "model"],
      `is selected, which needs weights by length, but the ${other.sex === "male" ? "males of the " : ""}stock ${other.stock.name} ${other.sex === "male" ? "have" : "has"} none. Give its "weight" model: length-weight, or give a table here.`,
    );
  return { weight: undefined, weighsSelected: true };
}

/** Whether a stock's males differ in weight from its females. */
function differInWeight({ weight, growth, male }: Stock): boolean {
  const isByLength = weight.model === "length-weight";
  const hasOffset = parametersIn([weight, isByLength && growth]).some(({ maleOffset }) => maleOffset);
  return (
    hasOffset ||
    (isByLength && male?.growth !== undefined) ||
    JSON.stringify(male?.weight ?? weight) !== JSON.stringify(weight)
  );
}

function resolveMaleGear(
  setting: Setting,
  path: KeyPath,
  written: Written,
  females: Gear,
  met: readonly Unit[],
  needs: Needs,
): Gear {
  const { frame } = setting;
  const at = (key: string): KeyPath => [...path, "male", key];
  const { selectivity, selectivityScale, retention, weight, discardWeight } = written.male ?? {};
  for (const [key, given] of Object.entries({ retention, discardWeight }))
    if (given !== undefined && !written.retention)
      frame.reader.fault(at(key), 'needs the fleet to have a "retention" of its own. Add that, or remove this.');
  const unlike = met.find(({ s }) => differInWeight(setting.stocks[s]));
  if (unlike && needs.needsWeight && weight === undefined && written.weight !== undefined && !isMap(written.weight))
    frame.reader.warn(
      [...path, "weight"],
      `serves both sexes, though the males of ${unlike.stock.name} do not weigh the same as its females. If this table is of females, give the males' table under "male.weight".`,
      { name: "one-weight-for-sexes" },
    );
  return {
    ...females,
    ...(selectivity !== undefined && { selectivity: blocksByYear(setting, at("selectivity"), selectivity) }),
    ...(selectivityScale !== undefined && {
      selectivityScale: resolveParameter(frame, at("selectivityScale"), selectivityScale, {
        link: "log",
        ...declared(MALE_INDEX.keys.selectivityScale),
      }),
    }),
    ...(retention && written.retention && { retention: blocksByYear(setting, at("retention"), retention) }),
    ...(weight !== undefined
      ? { weighsSelected: undefined, ...resolveWeights(setting, at("weight"), weight, met, needs) }
      : written.weight === undefined && inheritedWeights(setting, "male")),
    ...(discardWeight !== undefined && {
      discardWeight: weightTable(setting, at("discardWeight"), discardWeight, needs),
    }),
  };
}

/** `met` are the units that can be in the source's region. */
export function resolveGear(
  setting: Setting,
  path: KeyPath,
  written: Written,
  met: readonly Unit[],
  needs: Needs,
): Gear & Pick<Source, "male"> {
  const { frame } = setting;
  const { selectivity, weight, retention, discards, male } = written;
  const served = met.filter(({ sex }) => sex === "female" || male?.weight === undefined);
  const gear: Gear = {
    selectivity: needs.needsBlock
      ? blocksByYear(setting, [...path, "selectivity"], selectivity)
      : frame.years.map(() => NO_BLOCK),
    ...(weight === undefined
      ? inheritedWeights(setting, "female")
      : resolveWeights(setting, [...path, "weight"], weight, served, needs)),
    ...(retention !== undefined && { retention: blocksByYear(setting, [...path, "retention"], retention) }),
    ...(discards?.weight !== undefined && {
      discardWeight: weightTable(setting, [...path, "discards", "weight"], discards.weight, needs),
    }),
  };
  isForSexes(frame, [...path, "male"], male);
  const males = met.filter(({ sex }) => sex === "male");
  return frame.sexes ? { ...gear, male: resolveMaleGear(setting, path, written, gear, males, needs) } : gear;
}
