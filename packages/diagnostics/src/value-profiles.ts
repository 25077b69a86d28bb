// Refits with one parameter held at each of some values, as reviews ask for M and steepness.
import type { Assessment, LogEstimate, Series, Standing, Value } from "@wham-ts/assessment";
import { fbarIn, totalSsb } from "@wham-ts/assessment/population";
import { InputError } from "@wham-ts/formats";
import { boundsOf, keyOf, logEstimate, toNatural } from "@wham-ts/laplace";
import { type Model, type Parameter, parametersOf, withParameters } from "@wham-ts/model";
import { suggest } from "@wham-ts/model/documents";
import { rounded } from "@wham-ts/model/lists";
import { type RunOptions, runAll } from "@wham-ts/runner";
import { type RefitTask, refit, refits } from "./refit.js";
import { type Failure, succeeded, type Verdict, valueOrFailure, verdictOf } from "./summary.js";

/** The last year's SSB and F against one kind of reference point, and the chances that follow. */
export type PointStatus = Pick<Standing, "ssbRatio" | "fRatio"> & { overfished?: Value; overfishing?: Value };

export interface HeldFit extends Verdict {
  likelihood: Record<string, number>;
  ssb: LogEstimate<Series>;
  fbar: LogEstimate<Series>;
  status: Partial<Record<"spr" | "msy" | "given", PointStatus>>;
}

/** Refits with one parameter held at each of several values, which show what the advice owes to it. */
export interface ValueProfile {
  /** Whether the points' values multiply those of the fit. */
  isMultiplier: boolean;
  /** The fit's own value on that scale, and the nll to compare the points with. */
  fitted: { value: number; nll: number };
  /** One refit for each value, from the lowest. */
  points: ((HeldFit | Failure) & { value: number })[];
  /** The values whose refits failed or did not converge. */
  failed: number[];
}

/** The parameter that `valueProfile` holds, and the values to hold it at. */
export interface ValueProfileOptions extends RunOptions {
  /** A path, such as `stocks.cod.naturalMortality`; or one element, as in `selectivity.trawl (parameter width)`. */
  readonly parameter: string;
  /** The values to hold it at, on the natural scale. */
  readonly values: readonly number[];
  /** Makes the values multiply every element, as a parameter by age needs. */
  readonly isMultiplier?: boolean;
}

interface Item {
  readonly path: string;
  /** By the positions of the elements that are held. */
  readonly values: readonly (readonly [position: number, value: number])[];
}

/** The model with some elements known. Whatever is shared or tied with them is held too. */
function holding(model: Model, { path, values }: Item): Model {
  const { elements } = parametersOf(model).find((each) => each.path === path) as Parameter;
  const own = new Map(values);
  const tied = new Map(
    values.flatMap(([k, value]) => (elements[k].variable ? [[keyOf(elements[k].variable), value] as const] : [])),
  );
  for (const [k, value] of values) {
    const { lower, upper } = boundsOf(elements[k].link);
    const isOpen = typeof elements[k].link === "string";
    if (isOpen ? value <= lower : value < lower || value > upper)
      throw new InputError({
        message: `${rounded(value, 6)} is not ${isOpen ? `above ${lower}` : `between ${lower} and ${upper}`}, as ${path} must be.`,
      });
  }
  return withParameters(model, (parameter) => ({
    ...parameter,
    elements: parameter.elements.map((element, k) => {
      const value =
        (parameter.path === path ? own.get(k) : undefined) ?? (element.variable && tied.get(keyOf(element.variable)));
      return value === undefined ? element : { link: element.link, value };
    }),
  }));
}

function statusOf({ ssbRatio, fRatio, kobe }: Standing): PointStatus {
  return {
    ssbRatio,
    fRatio,
    overfished: kobe && kobe.overfishedOnly + kobe.both,
    overfishing: kobe && kobe.overfishingOnly + kobe.both,
  };
}

export const valueProfileTask: RefitTask<Item, HeldFit> = {
  name: "value-profile",
  prepare: (start, options) => (item) => {
    const model = holding(start.model, item);
    const held = refit({ ...model, advice: { ...model.advice, referencePoints: true } }, start, options);
    const { status: { spr, msy } = {}, givenStatus: given } = held.advise({ projections: {} });
    const series = held.derive((population) => ({
      ssb: logEstimate(population.conditions.map((_, y) => totalSsb(population, y))),
      fbar: logEstimate(population.conditions.map((each) => fbarIn(model, each))),
    }));
    return {
      ...verdictOf(held),
      likelihood: held.fit.likelihood().likelihood,
      ...series,
      status: {
        spr: spr && statusOf(spr),
        msy: msy && statusOf(msy),
        given: given && { ...statusOf(given), overfished: given.overfished, overfishing: given.overfishing },
      },
    };
  },
};

/** The parameter that is named, and the positions of the elements that are meant. */
function elementsNamed(model: Model, name: string): { parameter: Parameter; positions: number[] } {
  const all = parametersOf(model);
  const [, path = name, element] = all.some((each) => each.path === name)
    ? []
    : (/^(.*) \(\w+ (.+)\)$/s.exec(name) ?? []);
  const parameter = all.find((each) => each.path === path);
  const hasOtherPair =
    path.endsWith(".steepness") && all.some((each) => each.path === path.replace(/steepness$/, "alpha"));
  if (!parameter)
    throw new InputError({
      key: path,
      message: hasOtherPair
        ? "is not a parameter of this fit, whose curve has alpha and beta. Write the curve with steepness and unfishedRecruitment, and fit again."
        : `is not a parameter of this model. ${suggest(
            path,
            all.map((each) => each.path),
          )}`,
    });
  const names = (parameter.names ?? []).map(String);
  if (element === undefined) return { parameter, positions: [...parameter.elements.keys()] };
  const positions = element.split("+").map((each) => names.indexOf(each));
  if (positions.includes(-1))
    throw new InputError({
      key: name,
      message: `is no element of ${path}. ${names.length > 0 ? suggest(element, names) : "It has only one, so give its path alone."}`,
    });
  return { parameter, positions };
}

/** Refits with a parameter, known or estimated, held at each value. A refit that fails is named, and the others go on. */
export async function valueProfile(
  assessment: Assessment,
  { parameter: name, values, isMultiplier = false, ...options }: ValueProfileOptions,
): Promise<ValueProfile> {
  const { model, values: estimates, result } = assessment;
  const { parameter, positions } = elementsNamed(model, name);
  const fitted = positions.map((k) => {
    const { value, link, variable } = parameter.elements[k];
    const linked = variable && estimates.get(keyOf(variable));
    return linked === undefined ? value : (toNatural(link, linked) as number);
  });
  if (!isMultiplier && fitted.some((value) => value !== fitted[0]))
    throw new InputError({
      key: name,
      message: `has ${fitted.length} elements that differ, so one value cannot stand for it. Give multipliers, as in --values x0.5,x1,x2; or name one element, as in "${parameter.path} (${typeof parameter.names?.[0] === "number" ? "age" : "parameter"} ${parameter.names?.[0]})".`,
    });
  const tried = [...new Set(values)].sort((a, b) => a - b);
  const own = isMultiplier ? 1 : fitted[0];
  // To hold a parameter that REML integrated out shifts the nll, so the fit's own value is held too, to compare with.
  const items = [...tried, ...(model.reml ? [own] : [])].map(
    (value): Item => ({
      path: parameter.path,
      values: positions.map((k, j) => [k, isMultiplier ? value * fitted[j] : value]),
    }),
  );
  const refitted = (await runAll(refits(valueProfileTask, assessment, items), options)).map(valueOrFailure);
  const points = tried.map((value, k) => ({ value, ...refitted[k] }));
  const [baseline] = refitted.slice(tried.length).filter(succeeded);
  return {
    isMultiplier,
    fitted: { value: own, nll: (baseline ?? result).nll },
    points,
    failed: points.filter(({ converged }) => !converged).map(({ value }) => value),
  };
}
