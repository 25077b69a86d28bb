import { exp, mul, type Real } from "@wham-ts/autodiff";
import type { StockRecruitCurve } from "@wham-ts/dynamics";
import { InputError } from "@wham-ts/formats";
import { byYear } from "@wham-ts/growth";
import { formNamed } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import { unfishedSsbPerRecruit } from "@wham-ts/reference-points";
import { averageOver, yearsIn } from "./averages.js";
import type { Biology } from "./biology.js";
import { conditionsOf, sexesOf } from "./conditions.js";
import { naturalValue } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";
import { effectTerm } from "./varying.js";

type Values = Readonly<Record<string, Real>>;

export interface StockRecruit {
  readonly form: StockRecruitCurve;
  /** The curve's own parameters, where every covariate term is 0. With periods, those of the last. */
  readonly base: Values;
  /** With the effects of the year of recruitment. */
  readonly parameters: Yearly<Values>;
  /** The same curve with the covariates of another scope. Its own parameters stay those of the fit. */
  under(scope: Scope): StockRecruit;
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
    const conditions = conditionsOf(biology, undefined, (_input, series) =>
      averageOver(yearsIn(model, curve.biologyYears), series),
    );
    return unfishedSsbPerRecruit({ ...conditions, stocks: sexesOf(conditions, s) })[0];
  };
  if (!curve.parameters.steepness && Object.keys(form.parameters).some((name) => !curve.parameters[name]))
    throw new InputError({
      message: `The model's recruitment form "${curve.form}" is not the one that it was made with. Load the plugin that gave it, as with --plugin.`,
    });
  /** Projected years stay in the period of the model's last. */
  const writtenIn = (year: number): Values => {
    const period = curve.breaks?.filter((last) => last < Math.min(year, model.years[1])).length;
    return mapValues(curve.parameters, (parameter) =>
      naturalValue(context, parameter, period, { ridge: `${model.stocks[s].name} curve` }),
    );
  };
  const written = writtenIn(model.years[1]);
  const { steepness, unfishedRecruitment } = written;
  const own =
    form.steepness && steepness !== undefined
      ? form.steepness.parameters({ steepness, unfishedRecruitment }, unfished())
      : written;
  /** Each effect multiplies the parameters that it acts on. */
  const actedOn = (values: Values, logFactor: (effect: number, offset: number) => Real): Values => {
    const changed = { ...values };
    curve.effects.forEach(({ how = "" }, e) => {
      for (const [name, offset = 0] of Object.entries(form.effects?.[how] ?? {}))
        changed[name] = mul(changed[name], exp(logFactor(e, offset)));
    });
    return changed;
  };
  const base = curve.withoutOffsets ? own : actedOn(own, (_, offset) => offset);
  const under = (each: Scope): StockRecruit => {
    const terms = curve.effects.map((effect) => effectTerm(each, effect));
    const parameters = byYear((y) => actedOn(curve.breaks ? writtenIn(model.years[0] + y) : base, (e) => terms[e](y)));
    return { form, base, parameters, under, unfishedSsbPerRecruit: unfished };
  };
  return under(scope);
}
