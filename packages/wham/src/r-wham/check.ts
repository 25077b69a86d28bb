// The import's check of itself: the new model's nll at R's estimates, beside R's own.
import { Prepared } from "@wham-ts/assessment";
import { type Fault, InputError } from "@wham-ts/formats";
import type { RConversion } from "@wham-ts/importers/r-wham";
import type { Values } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";

export const TOLERANCE = 0.001;

export interface Evaluation {
  /** With the constants that R has and we leave out. It is NaN if the model cannot be evaluated. */
  readonly nll: number;
  readonly warnings: readonly Fault[];
}

const differs = (why: string): Fault => ({ message: why, name: "differs-from-r" });

const listed = (keys: readonly string[]): string =>
  `${keys.slice(0, 4).join(", ")}${keys.length > 4 ? ` and ${keys.length - 4} more` : ""}`;

/** An input has no nll to compare, but its parameters must still be ours, one for one. */
function unmatched({ variables }: RConversion, fixed: readonly string[], random: readonly string[]): Fault[] {
  const own = new Set([...fixed, ...random]);
  const [added, lost] = [fixed.filter((key) => !variables.has(key)), [...variables].filter((key) => !own.has(key))];
  return [
    ...(added.length > 0 ? [differs(`The new model estimates ${listed(added)}, which R's does not.`)] : []),
    ...(lost.length > 0 ? [differs(`R's model estimates ${listed(lost)}, which the new one does not use.`)] : []),
  ];
}

/** At the starting values. `expected` is R's nll there, if it is known. */
export function evaluated(conversion: RConversion, expected?: number, model: Model = conversion.model): Evaluation {
  const failures: Fault[] = [];
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(...error.faults.map((fault) => ({ ...fault, name: "cannot-start" })));
      return undefined;
    }
  };
  const prepared = attempt(() => new Prepared(model));
  const at = (values: Values) => attempt(() => prepared?.unfitted(values).fit);
  const { unwritten, constant } = conversion;
  const asWritten = at(new Map());
  const needsValues =
    expected !== undefined &&
    unwritten.size > 0 &&
    !(Math.abs((asWritten?.nll ?? Number.NaN) + constant - expected) <= TOLERANCE);
  const fit = (needsValues ? at(unwritten) : undefined) ?? asWritten;
  if (!fit) return { nll: Number.NaN, warnings: failures.slice(0, 3) };
  const [fixed, random] = [fit.fixed, fit.random].map((variables) => variables.map(({ key }) => key));
  return { nll: fit.nll + constant, warnings: [...failures, ...unmatched(conversion, fixed, random)] };
}

export const agrees = ({ nll }: Evaluation, expected: number): boolean => Math.abs(nll - expected) <= TOLERANCE;

/** Whether the age of the F of an equilibrium start can matter. */
export const hasFishedEquilibrium = ({ stocks }: Model): boolean =>
  stocks.some(
    ({ initialNumbers }) =>
      initialNumbers.model === "equilibrium" && initialNumbers.fishingMortality.elements[0].value > 0,
  );

/** R often chooses that age anew after its search, so the one that it saved need not be the one that gave its nll. */
export function agreeingAge(conversion: RConversion, expected: number): number | undefined {
  const { model } = conversion;
  if (!hasFishedEquilibrium(model)) return undefined;
  return membersOf(model.ages).find(
    (_, a) =>
      a !== model.initialPeakAge && agrees(evaluated(conversion, expected, { ...model, initialPeakAge: a }), expected),
  );
}
