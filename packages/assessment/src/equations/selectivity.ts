import { memoize, scale, times, type Vector } from "@wham-ts/autodiff";
import { type CatchPart, inTurn, type Selection, sortedInto } from "@wham-ts/dynamics";
import { byYear } from "@wham-ts/growth";
import type { SelectivityBlock, Sex, Source } from "@wham-ts/model";
import { blocksOf, fishedBy, formNamed, gearOf, gridOf } from "@wham-ts/model";
import { byName, lengthOf, membersOf, positions } from "@wham-ts/model/lists";
import type { Biology } from "./biology.js";
import { naturalValue } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";
import { Rate } from "./varying.js";

export interface Curve {
  /** Of a source without one, only the ages that are `omitted` mean anything. */
  readonly block: Pick<SelectivityBlock, "omitted">;
  readonly isByLength: boolean;
  /** By age, or by length bin. */
  readonly values: Vector;
}

/** A sex is by default the females, and a part all that is caught. */
export interface Selectivities {
  /** That of the source's block of selectivity. */
  curve(source: Source, y: number, sex?: Sex): Curve;
  /** That of its block of retention, if it has one. */
  retention(source: Source, y: number, sex?: Sex): Curve | undefined;
  /** The share of the fish that ends in one part of the catch. */
  selection(source: Source, y: number, sex: Sex, part?: CatchPart): Selection;
  /** The same by age. A curve by length is averaged over the lengths of one stock or sex. */
  atAge(source: Source, unit: number, y: number, part?: CatchPart): Vector;
}

function curvesOf(scope: Scope, block: SelectivityBlock): Yearly<Curve> | undefined {
  const { model } = scope;
  const uses = [...model.fleets, ...model.indices].flatMap(blocksOf);
  const years = scope.years.filter((_, y) => uses.some((blocks) => blocks[y] === block.name));
  if (years.length === 0) return undefined;
  const form = formNamed(scope.forms, "selectivity", block.form);
  const grid = gridOf(form, model.ages, model.lengths);
  const names = Object.keys(form.parameters(grid));
  const rate = new Rate(scope, block, { years });
  const curve = memoize((values) => ({
    block,
    isByLength: form.over === "length",
    values: form.curve(grid, Object.fromEntries(names.map((name, k) => [name, values[k]]))),
  }));
  return byYear((y) => curve(names.map((_, k) => rate.at(y, k))));
}

/** A source without a selectivity meets all ages alike, but for those that its walk of F leaves out. */
function evenCurve({ model }: Scope, source: Source): Curve {
  const walk = model.fleets.find(({ path }) => path === source.path)?.walk;
  const ages = positions(lengthOf(model.ages));
  const omitted = walk ? ages.filter((a) => !fishedBy(walk).includes(a)) : [];
  return { block: { omitted }, isByLength: false, values: ages.map((a) => Number(!omitted.includes(a))) };
}

const selectionOf = ({ isByLength, values }: Curve): Selection =>
  isByLength ? { byLength: values } : { byAge: values };

export function selectivitiesOf({ scope, units }: Biology): Selectivities {
  const { model, context } = scope;
  const ages = membersOf(model.ages);
  const female = byName(model.selectivity, (block) => curvesOf(scope, block));
  const isMet = (name: string): boolean =>
    [...model.fleets, ...model.indices].some(({ male }) =>
      [male?.selectivity, male?.retention].some((blocks) => blocks?.slice(0, scope.years.length).includes(name)),
    );
  const male = byName(model.selectivity, (block) =>
    block.parameter.maleOffset && isMet(block.name) ? curvesOf({ ...scope, sex: "male" }, block) : female[block.name],
  );
  const blockIn = (sex: Sex, blocks: readonly string[] | undefined, y: number): Curve | undefined =>
    blocks && { female, male }[sex][blocks[y]]?.(y);
  const curve: Selectivities["curve"] = (source, y, sex = "female") =>
    blockIn(sex, gearOf(source, sex).selectivity, y) ?? evenCurve(scope, source);
  const retention: Selectivities["retention"] = (source, y, sex = "female") =>
    blockIn(sex, gearOf(source, sex).retention, y);

  // Years with the same curves share one product, and so one average over each age's lengths.
  const products = new Map<Curve, Map<Curve, Partial<Record<CatchPart, Selection>>>>();
  const sorted = (selectivity: Curve, kept: Curve, part: CatchPart): Selection => {
    const byRetention = products.get(selectivity) ?? new Map();
    const parts = byRetention.get(kept) ?? {};
    products.set(selectivity, byRetention.set(kept, parts));
    parts[part] ??= inTurn(selectionOf(selectivity), sortedInto(selectionOf(kept), part));
    return parts[part];
  };
  const selection: Selectivities["selection"] = (source, y, sex, part = "unsorted") => {
    const { selectivityScale } = gearOf(source, sex);
    const kept = retention(source, y, sex);
    const own = kept ? sorted(curve(source, y, sex), kept, part) : selectionOf(curve(source, y, sex));
    if (!selectivityScale) return own;
    return { ...own, byAge: scale(own.byAge ?? ages.map(() => 1), naturalValue(context, selectivityScale)) };
  };
  return {
    curve,
    retention,
    selection,
    atAge(source, u, y, part) {
      const { ageLength, sex } = units[u];
      const { byAge, byLength } = selection(source, y, sex, part);
      if (!byLength) return byAge ?? [];
      // A stock without growth never meets a curve by length.
      const averaged =
        ageLength?.transition(y, source.sizeTime[y]).map((shares) => ageLength.average(shares, byLength)) ??
        ages.map(() => 0);
      return byAge ? times(byAge, averaged) : averaged;
    },
  };
}
