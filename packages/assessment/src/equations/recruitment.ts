import { add, exp, mul, type Real } from "@wham-ts/autodiff";
import type { StockRecruitCurve } from "@wham-ts/dynamics";
import { byYear } from "@wham-ts/growth";
import { formNamed } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { unfishedSsbPerRecruit } from "@wham-ts/reference-points";
import { averageOver, yearsIn } from "./averages.js";
import type { Biology } from "./biology.js";
import { conditionsOf } from "./conditions.js";
import { naturalValues } from "./parameters.js";
import type { Yearly } from "./scope.js";
import { effectTerm } from "./varying.js";

type Values = Readonly<Record<string, Real>>;

export interface StockRecruit {
  readonly form: StockRecruitCurve;
  /** The curve's own parameters, without effects. */
  readonly base: Values;
  /** With the effects of the year of recruitment. */
  readonly parameters: Yearly<Values>;
  /** Under the mean biology of the years that the model names. */
  unfishedSsbPerRecruit(): Real;
}

/** A stock's curve, if it has one. */
export function stockRecruitOf(biology: Biology, s: number): StockRecruit | undefined {
  const { scope } = biology;
  const { model, context } = scope;
  const { recruitment } = model.stocks[s];
  const curve = recruitment.model === "random" ? recruitment.curve : undefined;
  if (!curve) return undefined;
  const form = formNamed(scope.forms, "recruitment", curve.form);
  const unfished = (): Real => {
    const none = model.stocks.map(() => model.fleets.map(() => membersOf(model.ages).map(() => 0)));
    const { calendar, stocks } = conditionsOf(biology, { atAge: () => none }, (_input, series) =>
      averageOver(yearsIn(model, curve.biologyYears), series),
    );
    return unfishedSsbPerRecruit({ calendar, stocks: [stocks[s]] })[0];
  };
  const written = naturalValues(context, curve.parameters);
  const { steepness, unfishedRecruitment } = written;
  const base =
    form.steepness && steepness !== undefined
      ? form.steepness.parameters({ steepness, unfishedRecruitment }, unfished())
      : written;
  const terms = curve.effects.map((effect) => effectTerm(scope, effect));
  const parameters = byYear((y) => {
    const values = { ...base };
    curve.effects.forEach(({ how = "" }, e) => {
      for (const [name, offset = 0] of Object.entries(form.effects?.[how] ?? {}))
        values[name] = mul(values[name], exp(add(offset, terms[e](y))));
    });
    return values;
  });
  return { form, base, parameters, unfishedSsbPerRecruit: unfished };
}
