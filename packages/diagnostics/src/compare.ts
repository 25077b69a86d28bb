import type { Result, Value } from "@wham-ts/assessment";
import type { Model, PluginOptions } from "@wham-ts/model";
import { COMPOSITION_KINDS, deviationsOf, formsOf, observationsOf, type Parameter, parametersOf } from "@wham-ts/model";
import type { Retrospective } from "./retrospective.js";
import { succeeded } from "./summary.js";

export interface Candidate {
  readonly name: string;
  readonly model: Model;
  readonly result: Result & { readonly retrospective?: Retrospective };
}

export interface ComparisonRow {
  name: string;
  converged: boolean;
  nll: number;
  fixedEffects: number;
  /** `null` where it is withheld. */
  aic: Value;
  /** Its excess over the least among the converged. */
  deltaAic: Value;
  mohnsRho?: Retrospective["mohnsRho"];
  /** For each peel that all the models have: the excess of AIC, and the estimates. */
  peels: { lastYear: number; deltaAic: Value; parameters: Result["parameters"] }[];
}

export interface Comparison {
  /** Why AIC cannot compare these models. */
  withheld?: string;
  /** From the lowest AIC, if there is one. */
  rows: ComparisonRow[];
}

/** What each term of the likelihood is a density of. The sd of a total, like any other parameter, may differ. */
function signatures({ model }: Candidate, options: PluginOptions): Map<string, { data: string; family: string }> {
  const { likelihoods } = formsOf(options);
  const kinds = [...model.fleets, ...model.indices].flatMap((source) =>
    COMPOSITION_KINDS.map((kind) => {
      const name = source[kind]?.likelihood ?? "";
      const omitted = model.selectivity
        .filter((block) => kind !== "lengthComposition" && source.selectivity.includes(block.name))
        .flatMap((block) => block.omitted);
      return [`${source.path}.${kind}`, { family: likelihoods[name]?.family ?? name, omitted }] as const;
    }),
  );
  const described = new Map<string, (typeof kinds)[number][1]>(kinds);
  const centreOf = (term: string): number =>
    model.covariates.find(({ name }) => term === `covariates.${name}.observations`)?.centre?.value ?? 0;
  const round = (x: number): number => Number(x.toPrecision(9));
  return new Map(
    [...observationsOf(model)].map(([term, observations]) => {
      const { family = "", omitted = [] } = described.get(term) ?? {};
      // Counts depend on the sample size; proportions do not.
      const rows = observations.map((each) =>
        "amounts" in each
          ? [
              each.year,
              each.length,
              family.includes("proportions") ? 0 : each.n,
              each.amounts.map((x, k) => (omitted.includes(k) ? 0 : round(x))),
            ]
          : [each.year, each.age, round(each.value + centreOf(term))],
      );
      return [term, { family, data: JSON.stringify(rows) }];
    }),
  );
}

/** Each penalty, by its path. A penalty is part of the nll, with a constant of its own, and what it holds is not counted rightly by AIC. */
function penaltiesOf({ model }: Candidate): Map<string, string> {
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

function differingPenalty(first: Candidate, other: Candidate): string | undefined {
  const [base, own] = [penaltiesOf(first), penaltiesOf(other)];
  const times = (penalties: typeof base, penalty: string): number =>
    [...penalties.values()].filter((each) => each === penalty).length;
  return [...base, ...own].find(([, penalty]) => times(base, penalty) !== times(own, penalty))?.[0];
}

function whyWithheld([first, ...others]: readonly Candidate[], options: PluginOptions): string | undefined {
  const base = signatures(first, options);
  for (const other of others) {
    const own = signatures(other, options);
    const pair = `${first.name} and ${other.name}`;
    // A series that was only renamed is still the same data.
    const unmatched = (a: typeof base, b: typeof base): string | undefined =>
      [...a].find(
        ([, { data, family }]) => ![...b.values()].some((each) => each.data === data && each.family === family),
      )?.[0];
    const term = unmatched(base, own) ?? unmatched(own, base);
    if (term === undefined && base.size === own.size) {
      const penalty = differingPenalty(first, other);
      if (penalty === undefined) continue;
      return `${pair} differ in the penalty on ${penalty}. A penalty shifts the nll whether or not the fit improves, so AIC cannot compare them. Use treatment: integrated, or compare their hindcasts.`;
    }
    const [a, b] = [base.get(term ?? ""), own.get(term ?? "")];
    if (a && b && a.family !== b.family)
      return `${pair} fit ${term} as ${a.family} and as ${b.family}, whose likelihoods are not on one scale. Compare their residuals or hindcasts instead.`;
    const hint = term?.startsWith("covariates.")
      ? " To test an effect, keep the covariate's data in the model without the effect."
      : "";
    return `${pair} differ in the observations${term ? ` of ${term}` : ""}, and AIC compares only models of the same data.${hint}`;
  }
  return undefined;
}

function excesses(fits: readonly { aic: number; converged: boolean }[]): number[] {
  const converged = fits.filter((fit) => fit.converged);
  const least = Math.min(...(converged.length > 0 ? converged : fits).map(({ aic }) => aic));
  return fits.map(({ aic }) => aic - least);
}

/** AIC and Mohn's ρ side by side. */
export function compare(candidates: readonly Candidate[], options: PluginOptions = {}): Comparison {
  const withheld = whyWithheld(candidates, options);
  const deltas = excesses(candidates.map(({ result }) => result));
  const peelsOf = candidates.map(({ result }) => result.retrospective?.peels.filter(succeeded) ?? []);
  const common = peelsOf[0]
    .map(({ lastYear }) => peelsOf.flatMap((peels) => peels.filter((peel) => peel.lastYear === lastYear)))
    .filter(({ length }) => length === candidates.length);
  const rows = candidates.map(({ name, result }, k) => ({
    name,
    converged: result.converged,
    nll: result.nll,
    fixedEffects: result.fixedEffects,
    aic: withheld ? null : result.aic,
    deltaAic: withheld ? null : deltas[k],
    mohnsRho: result.retrospective?.mohnsRho,
    peels: common.map((peels) => ({
      lastYear: peels[k].lastYear,
      deltaAic: withheld ? null : excesses(peels)[k],
      parameters: peels[k].parameters,
    })),
  }));
  return {
    withheld,
    rows: rows.sort((a, b) => Number(b.converged) - Number(a.converged) || (a.aic ?? 0) - (b.aic ?? 0)),
  };
}
