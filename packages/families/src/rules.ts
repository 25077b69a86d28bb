import { type AdviceFile, hasRetention, type Model } from "@wham-ts/model";
import { RULE_KINDS, type Rule, type RuleKind } from "./family.js";

/** The rules that some lists of values make, each once, in the order of `RULE_KINDS`. */
export const rulesIn = (lists: Partial<Record<RuleKind, number | readonly number[]>> = {}): Rule[] =>
  RULE_KINDS.flatMap((kind) => [...new Set([lists[kind] ?? []].flat())].map((value) => ({ kind, value })));

/** The name of its catch option. */
export const nameOf = ({ kind, value }: Rule): string => `${kind} ${value}`;

/** Asks a model for these catch options, under whatever its own file assumes of the next years. */
export function requestFor({ origin }: Model, rules: readonly Rule[]): AdviceFile {
  const valuesOf = (kind: RuleKind): number[] => rules.filter((rule) => rule.kind === kind).map(({ value }) => value);
  const lists = Object.fromEntries(RULE_KINDS.map((kind) => [kind, valuesOf(kind)]));
  const {
    ices: _ices,
    pStar: _pStar,
    rebuildBy: _by,
    of: _of,
    cv: _cv,
    chance: _chance,
    ...assumptions
  } = origin.settings.catchOptions ?? {};
  return { catchOptions: { ...assumptions, ...lists } };
}

/** The year after the data, or after the interim years that the model's own catch options have. */
export const adviceYearOf = ({ years, origin }: Model): number =>
  years[1] + 1 + [origin.settings.catchOptions?.interim ?? []].flat().length;

/** What a catch means in the model's own catch options. Without discards all the meanings are the same, so it has none. */
export const basisOf = (model: Model): "landings" | "dead" | "total" | undefined =>
  hasRetention(model) ? (model.origin.settings.catchOptions?.basis ?? "landings") : undefined;
