import { type KeyPath, quote } from "@wham-ts/formats";
import { toLinked } from "@wham-ts/laplace";
import type { ParameterMap, WrittenEffects, WrittenVarying } from "../file/written.js";
import { EFFECT, VARYING_MAP } from "../keys/idioms.js";
import { defaultsOf } from "../keys/shapes.js";
import { isMap, membersOf } from "../lists.js";
import { type Effect, elementOf, type Varying } from "../model/idioms.js";
import { type DeviationSpec, resolveDeviations } from "./deviations.js";
import type { Frame } from "./frame.js";
import { asMap, type Elements, PARAMETER_KEYS, type ParameterSpec, resolveParameter } from "./parameter.js";

export const VARYING_KEYS = Object.keys(VARYING_MAP.keys);
export const SEXED_KEYS = [...VARYING_KEYS, "maleOffset"];
/** The link of a proportion. */
export const SHARE = { lower: 0, upper: 1 } as const;
export const BY_YEAR = ["year"];
export const BY_YEAR_OR_AGE = ["year", "age", "year age"];

export const ageElements = ({ ages }: Frame): Elements => ({ axis: "age", names: ages });

export interface EffectSpec {
  /** What an effect may be limited to some of. */
  readonly elements?: Elements;
  /** The ways in which it may act, for recruitment. */
  readonly hows?: readonly string[];
}

/** `path` is that of the key `effects`. */
export function resolveEffects(
  frame: Frame,
  path: KeyPath,
  written: WrittenEffects | undefined,
  { elements, hows }: EffectSpec,
): Effect[] {
  const { reader } = frame;
  const names = new Set<string>();
  const usual = defaultsOf(EFFECT);
  return (written ?? []).map((entry, k) => {
    const here = [...path, k];
    const {
      covariate = "",
      lag = usual.lag,
      degree = usual.degree,
      name = covariate,
      how = hows && usual.how,
      value,
      estimate,
      shared,
      prior,
    } = entry;
    const subset = elements?.axis === "age" ? "ages" : "parameters";
    reader.allowOnly(
      here,
      entry,
      [
        ...PARAMETER_KEYS,
        "covariate",
        "lag",
        "degree",
        "name",
        ...(hows ? ["how"] : []),
        ...(elements ? [subset] : []),
      ],
      "this effect",
    );
    if (reader.need([...here, "covariate"], entry.covariate, "Name one of the covariates.") !== undefined)
      reader.find([...here, "covariate"], covariate, frame.covariates, "a covariate of the model");
    if (hows && how && !hows.includes(how))
      reader.fault(
        [...here, "how"],
        `cannot be ${quote(how)} with this recruitment model. ${hows.length > 0 ? `Use one of: ${hows.join(", ")}.` : "It takes no effects."}`,
      );
    if (names.has(name)) reader.fault(here, `is a second effect called ${quote(name)}. Give it a name of its own.`);
    names.add(name);
    if (degree >= frame.years.length) reader.fault([...here, "degree"], "must be below the number of years.");
    const degrees = degree > 1 ? { axis: "degree", names: membersOf([1, degree]) } : undefined;
    const coefficients = resolveParameter(
      frame,
      here,
      { value, estimate, shared, prior },
      { link: "identity", start: 0, elements: degrees, name: [...path, name].join(".") },
    );
    const members =
      elements &&
      entry[subset] &&
      reader.findAll([...here, subset], entry[subset], elements.names, `among its ${subset}`);
    return { covariate, lag, coefficients, members, how };
  });
}

export interface VaryingSpec extends ParameterSpec {
  readonly deviations: DeviationSpec;
}

export function resolveVarying(
  frame: Frame,
  path: KeyPath,
  given: WrittenVarying | undefined,
  spec: VaryingSpec,
): Varying {
  const written = asMap<ParameterMap>(given);
  const parameter = resolveParameter(frame, path, written, spec);
  const { elements } = spec.deviations;
  // What is fixed on a bound is infinite on the link scale, and stays there.
  const eligible = [...(elements?.names ?? [0]).keys()].filter((k) =>
    Number.isFinite(toLinked(elementOf(parameter, k).link, elementOf(parameter, k).value)),
  );
  if (eligible.length === 0 && (written.effects || (written.deviations && !elements)))
    frame.reader.fault(
      path,
      "is fixed on one of its bounds, where deviations and effects cannot change it. Give a value inside the bounds.",
    );
  return {
    parameter,
    deviations:
      written.deviations &&
      resolveDeviations(frame, [...path, "deviations"], written.deviations, { ...spec.deviations, eligible }),
    effects: resolveEffects(frame, [...path, "effects"], written.effects, {
      elements: spec.deviations.takes?.includes("only") ? elements : undefined,
    }),
  };
}

/** A parameter whose default lies on a bound of its link. It cannot start there, so a map must give its value. */
export function orOnBound(
  { reader }: Frame,
  path: KeyPath,
  written: WrittenVarying | undefined,
  bound: number,
): WrittenVarying {
  if (!isMap(written) || written.value !== undefined) return written ?? bound;
  if (Object.keys(written).some((key) => key !== "estimate" || written.estimate !== false))
    reader.need(
      [...path, "value"],
      undefined,
      `Its default of ${bound} lies on a bound, where nothing can be estimated or added. Give a value inside the bounds.`,
    );
  return bound;
}
