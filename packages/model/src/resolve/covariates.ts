import type { ParameterMap, WrittenCovariate } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { COVARIATE } from "../keys/sources.js";
import { describeRuns, total } from "../lists.js";
import type { Effect } from "../model/idioms.js";
import type { Covariate, CovariateProcess } from "../model/sources.js";
import type { Stock } from "../model/stock.js";
import { type Frame, LIMITS, rangeOf } from "./frame.js";
import { asMap, CORRELATION, resolveParameter } from "./parameter.js";
import { seriesRows } from "./series.js";
import { BY_YEAR, resolveVarying } from "./varying.js";

const { keys } = COVARIATE;
const KEYS = {
  known: [],
  ar1: ["mean", "rho", "sd", "observationSd"],
  "random-walk": ["initial", "sd", "observationSd"],
} as const;

function processOf(frame: Frame, path: string[], written: WrittenCovariate): CovariateProcess {
  const kind = written.process ?? keys.process.default;
  frame.reader.allowOnly(path, written, ["data", "center", "process", ...KEYS[kind]], `process: ${kind}`);
  if (kind === "known") return { kind };
  const level = (key: "mean" | "initial") =>
    resolveParameter(frame, [...path, key], written[key], { link: "identity", ...declared(keys[key]) });
  const sd = resolveParameter(frame, [...path, "sd"], written.sd, {
    link: "log",
    ...declared(keys.sd),
    role: "variance",
  });
  if (kind === "random-walk") return { kind, initial: level("initial"), sd };
  return {
    kind,
    mean: level("mean"),
    sd,
    rho: resolveParameter(frame, [...path, "rho"], written.rho, {
      link: CORRELATION,
      ...declared(keys.rho),
      role: "variance",
    }),
  };
}

/** `effects` are those of this covariate. */
export function resolveCovariate(
  frame: Frame,
  name: string,
  written: WrittenCovariate,
  effects: readonly Effect[],
): Covariate {
  const { reader, years } = frame;
  const path = ["covariates", name];
  const dataPath = [...path, "data"];
  const rows = seriesRows(frame, dataPath, written.data);
  const observed = rows.filter(({ value }) => value !== null);
  const process = processOf(frame, path, written);
  const isLatent = process.kind !== "known";
  if (observed.length === 0 && written.data !== undefined)
    reader.fault(dataPath, "has no observations. Give some, or remove the covariate.");
  const far = rows.find(({ year }) => Math.abs(year - years[0]) > LIMITS.years);
  if (far)
    reader.fault(
      dataPath,
      `has the year ${far.year}, more than ${LIMITS.years} years from the model's. Correct it.`,
      far.place,
    );
  const withCv = observed.find(({ cv, sd }) => cv !== null && sd === null);
  if (withCv && isLatent)
    reader.fault(dataPath, 'has a cv, but a covariate takes only an sd. Give a column "sd".', withCv.place);

  const hasSd = written.observationSd === undefined && observed.some(({ sd }) => sd !== null);
  const unsure = hasSd && isLatent ? observed.filter(({ sd }) => !(sd !== null && sd > 0)) : [];
  if (unsure.length > 0)
    reader.fault(
      dataPath,
      `has no positive sd for ${describeRuns(unsure.map(({ year }) => year))}. Give one in every year, or "observationSd", or process: known.`,
      unsure[0].place,
    );
  const needed = isLatent
    ? []
    : [...new Set(effects.flatMap(({ lag }) => years.map((year) => year - lag)))].sort((a, b) => a - b);
  const missing = needed.filter((year) => !observed.some((row) => row.year === year));
  if (missing.length > 0 && observed.length > 0)
    reader.fault(
      dataPath,
      `has no value for ${describeRuns(missing)}, which its effects need. A known covariate must be complete; a process fills gaps.`,
    );
  if (asMap<ParameterMap>(written.observationSd).effects)
    reader.fault([...path, "observationSd", "effects"], "cannot act on a covariate's own error. Remove them.");

  const isMean = written.center === true;
  const centre = isMean
    ? total(observed.map(({ value }) => value ?? 0)) / observed.length
    : Number(written.center ?? 0);
  // These are R WHAM's starts.
  const sdSpec = {
    link: "log",
    start: Math.exp(-1.3),
    role: "variance",
    deviations: { axes: BY_YEAR, sd: Math.exp(-2.3) },
  } as const;
  return {
    name,
    years: rangeOf(rows.length > 0 ? rows.map(({ year }) => year) : years),
    observations: observed.map(({ year, value, sd }) => ({
      year,
      value: (value ?? 0) - centre,
      sd: hasSd ? sd : null,
    })),
    process,
    observationSd:
      isLatent && !hasSd ? resolveVarying(frame, [...path, "observationSd"], written.observationSd, sdSpec) : undefined,
    startsAtData: effects.some(({ coefficients }) => coefficients.elements.length > 1),
    centre: written.center ? { value: centre, isMean } : undefined,
  };
}

/** The greatest lag; and, as in R WHAM, at least 1 unless every covariate acts on every stock's recruitment at lag 0. */
export function covariateLead(
  covariates: readonly Covariate[],
  stocks: readonly Stock[],
  effects: readonly Effect[],
): number {
  const latent = covariates.filter(({ process }) => process.kind !== "known").map(({ name }) => name);
  const actsAtOnce = (name: string, { recruitment }: Stock): boolean =>
    recruitment.model === "random" &&
    (recruitment.curve?.effects ?? []).some(({ covariate, lag }) => covariate === name && lag === 0);
  const least = latent.every((name) => stocks.every((stock) => actsAtOnce(name, stock))) ? 0 : 1;
  return Math.max(least, ...effects.filter(({ covariate }) => latent.includes(covariate)).map(({ lag }) => lag));
}
