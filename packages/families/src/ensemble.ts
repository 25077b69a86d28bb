// Status, risks and catch options from a mixture of models. Each is judged by its own reference points.
import type { CatchOption, LogEstimate, Standing, Status } from "@wham-ts/assessment";
import { byName, membersOf, total } from "@wham-ts/model/lists";
import { type Kobe, OVERFISHED_BELOW } from "@wham-ts/reference-points";
import type { EnsembleSettings, Rule } from "./family.js";
import { type ConvergedFit, fitIdOf, isConverged, type MemberFit } from "./fits.js";
import { digestOf } from "./identity.js";
import { chanceUpTo, type Part, partsOf, spreadOf } from "./mixture.js";
import type { Ensemble, EnsembleOption, EnsembleRatio, EnsembleStatus, Risks } from "./result.js";
import { adviceYearOf, basisOf, nameOf, requestFor } from "./rules.js";
import type { Stage, Work } from "./work.js";

const QUARTERS = ["neither", "overfishingOnly", "overfishedOnly", "both"] as const;
const CERTAIN: Risks = { overfishing: 1, overfished: 1 };

interface Mix {
  readonly fits: readonly ConvergedFit[];
  /** They add up to 1. */
  readonly weights: readonly number[];
}

const meanOf = ({ weights }: Mix, values: readonly number[]): number =>
  Math.min(1, total(values.map((value, k) => weights[k] * value)));

/** The mixture's chance of being overfished, from SSB ratios, or of overfishing. Each model has its own `overfishedBelow`. */
function chanceBeyond(fits: Mix["fits"], isSsb: boolean, parts: readonly Part[]): number {
  const below = parts.map((part, k) =>
    chanceUpTo([part], isSsb ? (fits[k].model.advice.settings.overfishedBelow ?? OVERFISHED_BELOW) : 1),
  );
  return Math.max(0, Math.min(1, isSsb ? total(below) : 1 - total(below)));
}

function statusOf(mix: Mix, kind: "spr" | "msy"): EnsembleStatus | undefined {
  const all = mix.fits.flatMap(({ advice }) => advice?.status?.[kind] ?? []);
  if (all.length < mix.fits.length) return undefined;
  const ratio = (
    label: Pick<EnsembleRatio, "quantity" | "stock" | "region">,
    of: (status: Status) => Standing | undefined,
  ): EnsembleRatio[] => {
    const isSsb = label.quantity === "ssbRatio";
    const parts = partsOf(
      mix.weights,
      all.map((status) => of(status)?.[isSsb ? "ssbRatio" : "fRatio"]),
    );
    return parts ? [{ ...label, ...spreadOf(parts), chance: chanceBeyond(mix.fits, isSsb, parts) }] : [];
  };
  const several = (names: object): string[] => (Object.keys(names).length > 1 ? Object.keys(names) : []);
  const quarter = (name: keyof Kobe): number =>
    meanOf(
      mix,
      all.map(({ kobe }) => kobe?.[name] ?? 0),
    );
  return {
    ratios: [
      ratio({ quantity: "ssbRatio" }, (status) => status),
      ...several(all[0].stocks).map((stock) => ratio({ quantity: "ssbRatio", stock }, ({ stocks }) => stocks[stock])),
      ...several(all[0].regions).map((region) =>
        ratio({ quantity: "fbarRatio", region }, ({ regions }) => regions[region]),
      ),
      ratio({ quantity: "fullFRatio" }, (status) => status),
    ].flat(),
    kobe: all.every(({ kobe }) => kobe)
      ? (Object.fromEntries(QUARTERS.map((name) => [name, quarter(name)])) as unknown as Kobe)
      : undefined,
  };
}

/** Works out some rules in every model, and gives a function from one of those rules to each model's catch option. */
async function optionsUnder(stage: Stage, { fits }: Mix, rules: readonly Rule[], work: Work) {
  const outcomes = await work.run<CatchOption[]>(
    stage,
    (rules.length > 0 ? fits : []).map(({ assessment }) => {
      const request = requestFor(assessment.model, rules);
      const id = { of: fitIdOf(assessment), quotas: digestOf([assessment.model.advice.settings, request]) };
      return { id, job: { kind: "advice", fit: assessment.toJSON(), request } };
    }),
  );
  return (rule: Rule): Partial<CatchOption>[] =>
    outcomes.map((outcome) =>
      "error" in outcome
        ? { reason: outcome.error }
        : (outcome.value.find(({ option }) => option === nameOf(rule)) ?? {}),
    );
}

const isTooMuch = ({ reason }: Partial<CatchOption>): boolean => /more than the stock can give/.test(reason ?? "");

/** A model that cannot give the catch is the worst case, and dropping it would hide just the risk that it stands for. */
function consequences(mix: Mix, options: readonly Partial<CatchOption>[]): Partial<EnsembleOption> {
  const mixed = (of: (option: Partial<CatchOption>) => LogEstimate | undefined, worst: number) =>
    spreadOf(
      partsOf(
        mix.weights,
        options.map((option) => (isTooMuch(option) ? { value: worst, logSe: 0 } : of(option))),
      ),
    );
  const risksOf = (kind: "spr" | "msy"): Risks[] | undefined => {
    const each = options.flatMap((option, k): Risks[] => {
      if (isTooMuch(option)) return mix.fits[k].advice?.status?.[kind] ? [CERTAIN] : [];
      const { overfishing, overfished } = option[kind] ?? {};
      if (option.futures && typeof overfishing === "number" && typeof overfished === "number")
        return [{ overfishing, overfished }];
      const [ssb, f] = [option[kind]?.ssbRatio, option[kind]?.fRatio].map((ratio) => partsOf([1], [ratio]));
      const own = [mix.fits[k]];
      return ssb && f ? [{ overfishing: chanceBeyond(own, false, f), overfished: chanceBeyond(own, true, ssb) }] : [];
    });
    return each.length === options.length ? each : undefined;
  };
  const [spr, msy] = [risksOf("spr"), risksOf("msy")];
  const overall = (risks: Risks[]): Risks => {
    const of = (key: keyof Risks): number =>
      meanOf(
        mix,
        risks.map((each) => each[key]),
      );
    return { overfishing: of("overfishing"), overfished: of("overfished") };
  };
  const [{ model }] = mix.fits;
  const hasOneFbar = mix.fits.every((fit) => `${fit.model.fbarAges}` === `${model.fbarAges}`);
  const cannotGive = mix.fits.filter((_, k) => isTooMuch(options[k])).map(({ name }) => name);
  return {
    fullF: mixed(({ fullF }) => fullF, Infinity),
    regions:
      model.regions.length > 1 && hasOneFbar
        ? Object.fromEntries(
            model.regions.map((name) => [name, mixed(({ regions }) => regions?.[name]?.fbar, Infinity)]),
          )
        : undefined,
    ssb: mixed(({ ssb }) => ssb, 0),
    medianSsb: options.some(({ medianSsb }) => medianSsb !== undefined)
      ? mixed(({ ssb, medianSsb }) => ssb && { ...ssb, value: medianSsb ?? ssb.value }, 0).value
      : undefined,
    spr: spr && overall(spr),
    msy: msy && overall(msy),
    models: spr && byName(mix.fits, (_, k) => spr[k]),
    cannotGive: cannotGive.length > 0 ? cannotGive : undefined,
  };
}

/** A rule gives each model another catch, but only one can be taken. So the risks are those of the mixture's median catch. */
async function catchOptionsOf(mix: Mix, rules: readonly Rule[], work: Work): Promise<EnsembleOption[]> {
  const years = mix.fits.map(({ model }) => adviceYearOf(model));
  const [year] = years;
  const other = mix.fits.find((_, k) => years[k] !== year);
  if (other)
    return rules.map((rule) => ({
      option: nameOf(rule),
      year,
      reason: `${mix.fits[0].name} and ${other.name} advise for different years. Give them the same catchOptions.interim.`,
    }));
  const whyNone = (options: readonly Partial<CatchOption>[]): string | undefined => {
    const k = options.findIndex((option) => option.reason && !isTooMuch(option));
    return k < 0 ? undefined : `${mix.fits[k].name}: ${options[k].reason}`;
  };
  const byRule = await optionsUnder(
    "catches",
    mix,
    rules.filter(({ kind }) => kind !== "catch"),
    work,
  );
  const catches = rules.map((rule) =>
    rule.kind === "catch"
      ? { value: rule.value, lower: rule.value, upper: rule.value }
      : spreadOf(
          partsOf(
            mix.weights,
            byRule(rule).map((option) => option.catch),
          ),
        ),
  );
  const taking = (value: number): Rule => ({ kind: "catch", value });
  const quotas = [...new Set(catches.flatMap(({ value }) => value ?? []))];
  const byCatch = await optionsUnder("risks", mix, quotas.map(taking), work);
  return rules.map((rule, k) => {
    const [heading, { value }] = [{ option: nameOf(rule), year }, catches[k]];
    if (value === null)
      return { ...heading, reason: whyNone(byRule(rule)) ?? "In at least one model, this rule gives no catch." };
    const options = byCatch(taking(value));
    const reason = whyNone(options);
    return reason ? { ...heading, reason } : { ...heading, catch: catches[k], ...consequences(mix, options) };
  });
}

function whyLeftOut(fit: MemberFit, weight: number): string | undefined {
  if (weight === 0) return "the family file leaves it out";
  if (!isConverged(fit)) return fit.assessment ? "it did not converge" : "it could not be fitted";
  return fit.advice?.status?.spr?.ssbRatio ? undefined : "it has no SPR reference point";
}

export async function ensembleOf(settings: EnsembleSettings, all: readonly MemberFit[], work: Work): Promise<Ensemble> {
  const { weighting, rules } = settings;
  const reasons = all.map((fit, k) => whyLeftOut(fit, settings.weights[k]));
  const fits = all.filter((_, k) => !reasons[k]) as ConvergedFit[];
  const aics = fits.map(({ assessment }) => assessment.result.aic);
  const raw =
    weighting === "aic"
      ? aics.map((aic) => Math.exp((Math.min(...aics) - aic) / 2))
      : settings.weights.filter((_, k) => !reasons[k]);
  const mix = { fits, weights: raw.map((weight) => weight / total(raw)) };
  const year = all[settings.weights.findIndex(Boolean)].model.years[1];
  const heading = {
    weighting,
    weights: byName(fits, (_, k) => mix.weights[k]),
    leftOut: all.flatMap(({ name }, k) => (reasons[k] ? [{ name, reason: reasons[k] }] : [])),
    year,
  };
  if (fits.length === 0) return { ...heading, ssb: [], status: {}, catchOptions: [] };
  const ssbIn = (at: number): LogEstimate[] =>
    fits.map(({ assessment: { result } }) => ({
      value: result.ssb.value[at - result.years[0]],
      logSe: result.ssb.logSe[at - result.years[0]] ?? 0,
    }));
  return {
    ...heading,
    ssb: membersOf([Math.max(...fits.map(({ model }) => model.years[0])), year]).map((at) => ({
      year: at,
      ...spreadOf(partsOf(mix.weights, ssbIn(at))),
    })),
    status: { spr: statusOf(mix, "spr"), msy: statusOf(mix, "msy") },
    basis: fits.map(({ model }) => basisOf(model)).find((basis) => basis === "dead" || basis === "total"),
    catchOptions: await catchOptionsOf(mix, rules, work),
  };
}
