import { memoize, type Vector } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import type { SelectivityBlock, Source } from "@wham-ts/model";
import { fishedBy, formNamed, gridOf } from "@wham-ts/model";
import { byName, lengthOf, membersOf, positions } from "@wham-ts/model/lists";
import type { Biology } from "./biology.js";
import type { Scope, Yearly } from "./scope.js";
import { Rate } from "./varying.js";

export interface Curve {
  /** Of a source without one, only the ages that are `omitted` mean anything. */
  readonly block: Pick<SelectivityBlock, "omitted">;
  readonly isByLength: boolean;
  /** By age, or by length bin. */
  readonly values: Vector;
}

export interface Selectivities {
  curve(source: Source, y: number): Curve;
  /** A curve by length is averaged over the stock's own lengths. */
  atAge(source: Source, stock: number, y: number): Vector;
}

function curvesOf(scope: Scope, block: SelectivityBlock): Yearly<Curve> | undefined {
  const { model } = scope;
  const years = scope.years.filter((_, y) =>
    [...model.fleets, ...model.indices].some(({ selectivity }) => selectivity[y] === block.name),
  );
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

export function selectivitiesOf({ scope, stocks }: Biology): Selectivities {
  const curves = byName(scope.model.selectivity, (block) => curvesOf(scope, block));
  const curve: Selectivities["curve"] = (source, y) => curves[source.selectivity[y]]?.(y) ?? evenCurve(scope, source);
  return {
    curve,
    atAge(source, s, y) {
      const { isByLength, values } = curve(source, y);
      if (!isByLength) return values;
      const { ageLength } = stocks[s];
      // A stock without growth never meets a selectivity by length.
      return (
        ageLength?.transition(y, source.sizeTime[y]).map((shares) => ageLength.average(shares, values)) ??
        membersOf(scope.model.ages).map(() => 0)
      );
    },
  };
}
