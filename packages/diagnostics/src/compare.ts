import type { Result, Value } from "@wham-ts/assessment";
import type { Model, PluginOptions } from "@wham-ts/model";
import { comparableGroups } from "./comparable.js";
import { differences } from "./differences.js";
import type { Retrospective } from "./retrospective.js";
import { succeeded } from "./summary.js";

/** A fitted model for `compare`, under the name that its row will have. */
export interface Candidate {
  /** What to call the model in the comparison. */
  readonly name: string;
  /** The model that was fitted, from which is judged whether AIC can compare it with the others. */
  readonly model: Model;
  /** Its result. With a `retrospective`, Mohn's ρ and the peels are compared too. */
  readonly result: Result & { readonly retrospective?: Retrospective };
}

/** One model's line in a comparison. */
export interface ComparisonRow {
  /** The candidate's name. */
  name: string;
  /** Whether its fit converged. Those that did not come last. */
  converged: boolean;
  /** The negative log-likelihood. */
  nll: number;
  /** How many fixed effects it estimates. */
  fixedEffects: number;
  /** `null` where it is withheld. */
  aic: Value;
  /** Its excess over the least among the converged. */
  deltaAic: Value;
  /** Mohn's ρ, if the candidate has a retrospective analysis. */
  mohnsRho?: Retrospective["mohnsRho"];
  /** For each peel that all the models have: the excess of AIC, and the estimates. */
  peels: { lastYear: number; deltaAic: Value; parameters: Result["parameters"] }[];
}

/** Models that AIC can compare with one another, and with no others. */
export interface ComparisonGroup {
  /** A, B, and so on, in the order of their first models. */
  name: string;
  /** Why it is not group A. */
  reason?: string;
  /** From the lowest AIC. `deltaAic` is within the group, and `null` for a model alone. So is `aic`, if there are other groups. */
  rows: ComparisonRow[];
}

/** Several fits side by side, ranked by AIC where their data allow that. */
export interface Comparison {
  /** Why AIC cannot compare all these models. Then `rows` have none, and `groups` rank those that it can compare. */
  withheld?: string;
  /** From the lowest AIC, if there is one. */
  rows: ComparisonRow[];
  /** The sets of models that AIC can compare. Only a comparison that release 0.1.0 stored lacks this and `differences`. */
  groups?: ComparisonGroup[];
  /** For each model after the first, a sentence for each way in which it differs from that. */
  differences?: { name: string; from: string; sentences: string[] }[];
}

function excesses(fits: readonly { aic: number; converged: boolean }[]): number[] {
  const converged = fits.filter((fit) => fit.converged);
  const least = Math.min(...(converged.length > 0 ? converged : fits).map(({ aic }) => aic));
  return fits.map(({ aic }) => aic - least);
}

/** With just what is `shown` of AIC. */
function rowsOf(candidates: readonly Candidate[], shown: { aic: boolean; deltaAic: boolean }): ComparisonRow[] {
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
    aic: shown.aic ? result.aic : null,
    deltaAic: shown.deltaAic ? deltas[k] : null,
    mohnsRho: result.retrospective?.mohnsRho,
    peels: common.map((peels) => ({
      lastYear: peels[k].lastYear,
      deltaAic: shown.deltaAic ? excesses(peels)[k] : null,
      parameters: peels[k].parameters,
    })),
  }));
  return rows.sort((a, b) => Number(b.converged) - Number(a.converged) || (a.deltaAic ?? 0) - (b.deltaAic ?? 0));
}

/** AIC and Mohn's ρ side by side, and how the models differ. */
export function compare(candidates: readonly Candidate[], options: PluginOptions = {}): Comparison {
  const groups = comparableGroups(candidates, options);
  const isOne = groups.length === 1;
  const [first, ...others] = candidates;
  return {
    withheld: groups[1]?.reason,
    rows: rowsOf(candidates, { aic: isOne, deltaAic: isOne }),
    groups: groups.map(({ members, ...group }) => ({
      ...group,
      rows: rowsOf(
        members.map((k) => candidates[k]),
        { aic: isOne, deltaAic: isOne || members.length > 1 },
      ),
    })),
    differences: others.map(({ name, model }) => ({
      name,
      from: first.name,
      sentences: differences(first.model, model),
    })),
  };
}
