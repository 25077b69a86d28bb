// Which models AIC can compare: those whose likelihoods are of the same data, on the same scale.
import {
  compositionsOf,
  deviationsOf,
  effectsOf,
  formsOf,
  keptIn,
  labelOf,
  type Model,
  observationsOf,
  type Parameter,
  type PluginOptions,
  parametersOf,
  recruitmentCurves,
} from "@wham-ts/model";

/** What each term of the likelihood is a density of. The sd of a total, like any other parameter, may differ. */
function signatures(model: Model, options: PluginOptions): Map<string, { data: string; family: string }> {
  const { likelihoods } = formsOf(options);
  const tables = new Map(
    [...model.fleets, ...model.indices].flatMap(compositionsOf).map((sampled) => [sampled.term, sampled]),
  );
  const centreOf = (term: string): number =>
    model.covariates.find(({ name }) => term === `covariates.${name}.observations`)?.centre?.value ?? 0;
  const round = (x: number): number => Number(x.toPrecision(9));
  return new Map(
    [...observationsOf(model)].map(([term, observations]) => {
      const sampled = tables.get(term);
      const program = model.tags?.find(({ name }) => term === `tags.${name}.recaptures`);
      const units = model.fleets.find(({ path }) => term === `${path}.discards`)?.discards?.units;
      const given = program?.likelihood === "conditional-multinomial" ? "places of recapture" : program && "counts";
      const family = sampled
        ? (likelihoods[sampled.data.likelihood]?.family ?? sampled.data.likelihood)
        : (given ?? units ?? "");
      const rows = observations.map((each) => {
        if (!("amounts" in each)) return [labelOf("", each).at, round(each.value + centreOf(term))];
        const { year, sex, n, amounts } = each;
        const kept = sampled
          ? keptIn(model, sampled, year - model.years[0], sex, amounts.length / (sex === "joint" ? 2 : 1))
          : [];
        // Counts depend on the sample size; proportions do not.
        return [
          labelOf("", each).at,
          family.includes("proportions") ? 0 : n,
          amounts.map((x, k) => (kept.includes(k) ? round(x) : 0)),
        ];
      });
      return [term, { family, data: JSON.stringify(rows) }];
    }),
  );
}

/** Each penalty, by its path. A penalty is part of the nll, with a constant of its own, and what it holds is not counted rightly by AIC. */
function penaltiesOf(model: Model): Map<string, string> {
  const settings = (parameter: Parameter | undefined) =>
    parameter?.elements.map(({ value, variable }) => (variable ? "estimated" : value));
  const fields = deviationsOf(model)
    .filter(({ treatment }) => treatment === "penalized")
    .map(({ name, year, across, cohort, columns, sd, rho, blocks, degreesOfFreedom }) => {
      const shape = [year, across, cohort, columns, blocks?.map(({ years, each }) => [years, each])];
      return [name, [...shape, [sd, rho.year, rho.across, rho.cohort, degreesOfFreedom].map(settings)]] as const;
    });
  const priors = parametersOf(model)
    .map(
      ({ path, elements }) =>
        [path, elements.flatMap(({ prior }) => (prior?.penalized ? [[prior.mean, prior.sd]] : []))] as const,
    )
    .filter(([, each]) => each.length > 0);
  // The second part of a path is a name, which is free to differ.
  return new Map(
    [...fields, ...priors].map(([path, penalty]) => [path, JSON.stringify([path.split(".").toSpliced(1, 1), penalty])]),
  );
}

/** What has first states without a density, by its path. Integrating those out moves the nll by an arbitrary amount. */
const diffuseOf = ({ stocks, fleets }: Model): Map<string, string> =>
  new Map([
    ...stocks.flatMap(({ name, initialNumbers }) =>
      initialNumbers.model === "diffuse" ? [[`stocks.${name}.initialNumbers`, "numbers"] as const] : [],
    ),
    ...fleets.flatMap(({ walk }) => (walk ? [[walk.path, "F"] as const] : [])),
  ]);

/** Two models can have fixed effects of the same names that mean other things: another lag, curve or period. */
const designOf = (model: Model): string =>
  JSON.stringify([
    effectsOf(model)
      .map(({ coefficients, covariate, lag, how, members }) => [coefficients.path, covariate, lag, how, members].join())
      .sort(),
    model.selectivity.map(({ name, form }) => `${name} ${form}`).sort(),
    [...model.fleets, ...model.indices].map(({ path, selectivity }) => `${path} ${selectivity}`).sort(),
    recruitmentCurves(model).map(({ form, breaks }) => [form, breaks]),
    model.stocks.map(({ growth }) => growth && "form" in growth && growth.form),
  ]);

interface Described {
  /** The fixed effects that REML integrated out, if it was used. */
  readonly integrated?: readonly string[];
  /** What those effects do. */
  readonly design: string;
  readonly diffuse: ReturnType<typeof diffuseOf>;
  readonly name: string;
  readonly terms: ReturnType<typeof signatures>;
  readonly penalties: ReturnType<typeof penaltiesOf>;
}

/** The key of a value that one of the two has more often than the other. What was only renamed is still the same. */
function unmatched<T>(a: Map<string, T>, b: Map<string, T>, isSame: (x: T, y: T) => boolean): string | undefined {
  const times = (map: typeof a, value: T): number => [...map.values()].filter((each) => isSame(each, value)).length;
  return [...a, ...b].find(([, value]) => times(a, value) !== times(b, value))?.[0];
}

/** A restricted likelihood is that of what the integrated effects leave of the data, so it changes with them. */
function whyRestricted(
  { name, integrated: a, design }: Described,
  { name: other, integrated: b, design: otherDesign }: Described,
): string | undefined {
  if (!a || !b)
    return a === b
      ? undefined
      : `${a ? name : other} was fitted by REML and ${a ? other : name} was not, so AIC cannot compare them. Fit both the same way.`;
  const odd = [...a, ...b].find((key) => !a.includes(key) || !b.includes(key));
  const how = odd
    ? `only one of them integrates out ${odd}`
    : design !== otherDesign && "they differ in a curve or in a covariate's effect";
  return how
    ? `${name} and ${other} were fitted by REML, and ${how}. Such AICs compare only sds and correlations, with the same fixed effects. Fit both without REML.`
    : undefined;
}

function whyApart(first: Described, other: Described): string | undefined {
  const pair = `${first.name} and ${other.name}`;
  const term = unmatched(first.terms, other.terms, (x, y) => x.family === y.family && x.data === y.data);
  if (term === undefined) {
    const restricted = whyRestricted(first, other);
    if (restricted) return restricted;
    const diffuse = unmatched(first.diffuse, other.diffuse, (x, y) => x === y);
    if (diffuse)
      return `${pair} differ in whether ${diffuse} has first states with no density. Those shift the nll whether or not the fit improves, so AIC cannot compare them. Compare their residuals or hindcasts instead.`;
    const penalty = unmatched(first.penalties, other.penalties, (x, y) => x === y);
    return (
      penalty &&
      `${pair} differ in the penalty on ${penalty}. A penalty shifts the nll whether or not the fit improves, so AIC cannot compare them. Use treatment: integrated, or compare their hindcasts.`
    );
  }
  const [a, b] = [first.terms.get(term), other.terms.get(term)];
  if (a && b && a.family !== b.family)
    return `${pair} fit ${term} as ${a.family} and as ${b.family}, whose likelihoods are not on one scale. Compare their residuals or hindcasts instead.`;
  const hint = term.startsWith("covariates.")
    ? " To test an effect, keep the covariate's data in the model without the effect."
    : "";
  return `${pair} differ in the observations of ${term}, and AIC compares only models of the same data.${hint}`;
}

/** Models that AIC can compare with one another, and with no others. */
export interface ComparableGroup {
  /** A, B, and so on, in the order of their first models. */
  name: string;
  /** By their positions among those that were given. */
  members: number[];
  /** Why it is not group A. */
  reason?: string;
}

const letters = (k: number): string =>
  (k < 26 ? "" : letters(Math.floor(k / 26) - 1)) + String.fromCharCode(65 + (k % 26));

/** Sorts models into the groups that AIC can compare. It needs no fits, so it can be asked beforehand. */
export function comparableGroups(
  models: readonly { readonly name: string; readonly model: Model }[],
  options: PluginOptions = {},
): ComparableGroup[] {
  const all = models.map(({ name, model }) => ({
    name,
    terms: signatures(model, options),
    penalties: penaltiesOf(model),
    diffuse: diffuseOf(model),
    integrated: model.reml?.integrated,
    design: designOf(model),
  }));
  const groups: ComparableGroup[] = [];
  all.forEach((own, k) => {
    const group = groups.find(({ members }) => !whyApart(all[members[0]], own));
    if (group) group.members.push(k);
    else groups.push({ name: letters(groups.length), members: [k], reason: k > 0 ? whyApart(all[0], own) : undefined });
  });
  return groups;
}
