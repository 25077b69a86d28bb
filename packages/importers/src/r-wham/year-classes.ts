// Recruitment and survival. R's random effects are the log numbers themselves, as ours are.
import type { KeyPath } from "@wham-ts/formats";
import { type Label, toLinked } from "@wham-ts/laplace";
import { formsOf } from "@wham-ts/model";
import { positions } from "@wham-ts/model/lists";
import type { Habitat } from "./biology.js";
import { atLeast, type Cell, identityOf, knownCell } from "./cells.js";
import { covariatesOf } from "./covariates.js";
import { collapsed, type Draft, isSame, type Written } from "./draft.js";
import { effectsOf, type Term, termsOn } from "./effects.js";
import { bindField, densityOf, startOf } from "./fields.js";
import { option, refusal } from "./input.js";
import { parameter, positive } from "./parameters.js";

/** Where log numbers start unless the file says otherwise. */
const DEFAULT_START = 10;
const MODELS = { 1: "random-walk", 2: "mean", 3: "beverton-holt", 4: "ricker" };
const HOWS: Readonly<Record<number, string>> = { 1: "controlling", 2: "limiting", 4: "masking" };
const UNCOMPUTED: Readonly<Record<number, string>> = { 3: "lethal", 5: "directive" };

/** Log numbers by age, from the second year. Those of projected years are told where to find their values. */
function numbersOf(draft: Draft, s: number, r: number): (a: number) => Cell[] {
  const { input, ledger, S, R, Y, A } = draft;
  const stored = input.par("log_NAA", S, R, atLeast(Y - 1), A);
  return (a) => {
    const cells = positions(stored.dim[2]).map((y) => stored(s, r, y, a));
    cells.slice(Y - 1).forEach(({ label = "" }, k) => {
      ledger.future.set(label, (_, projected) => {
        const number = projected?.(draft.stocks[s], draft.regions[r], k, a);
        return number ? Math.log(number) : undefined;
      });
    });
    return cells.slice(0, Y - 1);
  };
}

function recruitmentEffects(draft: Draft, path: KeyPath, s: number, model: string): Written[] | undefined {
  const entry = draft.input.isFirst ? "Ecov_how" : "Ecov_how_R";
  const allowed = formsOf({}).recruitment[model].effects ?? {};
  const terms = termsOn(draft, "R", [draft.S], [s]).map((term): Term => {
    const { code, covariate } = term;
    if (code in UNCOMPUTED)
      refusal(
        `data$${entry}`,
        `is ${code} (${UNCOMPUTED[code]}) for ${covariate}, which R WHAM names and does not compute. Use 1, 2 or 4, or 0 for no effect.`,
      );
    const how = option(entry, code, HOWS);
    if (!(how in allowed))
      refusal(
        `data$${entry}`,
        `is ${code} (${how}) for ${covariate}, which ${model} recruitment cannot take. Use 1, or 0 for no effect.`,
      );
    return { ...term, how };
  });
  // A model file starts the states a year early unless every covariate acts on recruits at once, and that changes a walk.
  const { active, first } = covariatesOf(draft);
  const needsAnchors = first === draft.years[0] && active.some(({ process }) => process === "random-walk");
  const anchors = active
    .filter(({ name }) => needsAnchors && !terms.some(({ covariate, lag }) => covariate === name && lag === 0))
    .map(({ name }) => ({ covariate: name, lag: 0, code: 1, how: HOWS[1], cells: [knownCell(0)] }));
  if (anchors.length > 0)
    draft.note(
      [...path, "effects"],
      "The import has added an effect that is fixed at 0, and so does not change recruitment. Keep it: without it, the covariates would start a year earlier than in R, which changes the nll of a random walk.",
    );
  return effectsOf(draft, path, [[...terms, ...anchors]]);
}

/** WHAM 1's steepness and unfished recruitment. */
function bySteepness(draft: Draft, path: KeyPath, model: string, [given, unfished]: readonly Cell[]): Written {
  const link = formsOf({}).recruitment[model].steepness?.link ?? "log";
  const { lower, upper } = link as { lower: number; upper: number };
  // A Ricker's is the log of the excess over the lower bound.
  const steepness =
    model === "ricker"
      ? draft.ledger.restated(given, "bounded", toLinked(link, Math.min(upper, lower + Math.exp(given.value))), (x) =>
          Math.log((upper - lower) / (1 + Math.exp(-x))),
        )
      : given;
  if (model === "ricker" && lower + Math.exp(given.value) > upper)
    draft.differs([...path, "steepness"], `R's steepness is above ${upper}, which is the upper limit here.`);
  return {
    steepness: parameter(draft, [...path, "steepness"], steepness, { link }),
    unfishedRecruitment: positive(draft, [...path, "unfishedRecruitment"], unfished),
  };
}

export const usesSteepness = ({ input }: Draft): boolean =>
  input.isFirst &&
  input.number("use_steepness", 0) === 1 &&
  input.number("recruit_model") > 2 &&
  input.number("NAA_re_model") > 0;

function curveOf(draft: Draft, path: KeyPath, s: number, model: string): Written {
  if (model === "random-walk") return {};
  const stored = draft.input.par("mean_rec_pars", draft.S, atLeast(1));
  const names = model === "mean" ? ["mean"] : ["alpha", "beta"];
  const cells = names.map((_, k) => stored(s, k));
  const parameters = usesSteepness(draft)
    ? bySteepness(draft, path, model, cells)
    : Object.fromEntries(names.map((name, k) => [name, positive(draft, [...path, name], cells[k])]));
  return { ...parameters, effects: draft.attempt(() => recruitmentEffects(draft, path, s, model)) };
}

const hasStarts = (cells: readonly Cell[]): boolean => cells.some(({ value }) => value !== DEFAULT_START);
const startsOf = (cells: readonly Cell[]): number[] =>
  cells.map(({ value, isRandom }) => startOf(Math.exp(value), isRandom));

const depthOf = ({ input, S }: Draft, s: number) =>
  option("NAA_re_model", input.data("NAA_re_model", S)(s), { 0: "none", 1: "recruits", 2: "all" } as const);
const isDecoupled = ({ input }: Draft): boolean => input.number("decouple_recruitment") === 1;

export function recruitmentOf(draft: Draft, s: number, { home }: Habitat): Written {
  const { input, S, R, A } = draft;
  const path = ["stocks", draft.stocks[s], "recruitment"];
  const years = draft.years.slice(1);
  const cells = numbersOf(draft, s, home)(0);
  const depth = depthOf(draft, s);
  if (depth === "none") return { model: "annual", ...parameter(draft, path, cells, { link: "log", names: years }) };
  const model = option("recruit_model", input.data("recruit_model", S)(s), MODELS);
  bindField(
    draft,
    cells.map((cell, y) => [cell, { name: path.join("."), at: { year: years[y] } }]),
  );
  const sd = input.par("log_NAA_sigma", S, R, A)(s, home, 0);
  const deviationsPath = [...path, "deviations"];
  const rho = (): Cell => input.par("trans_NAA_rho", S, R, atLeast(2))(s, home, isDecoupled(draft) ? 2 : 1);
  return {
    model,
    ...curveOf(draft, path, s, model),
    deviations:
      depth === "all" && !isDecoupled(draft)
        ? { sd: positive(draft, [...deviationsPath, "sd"], sd) }
        : densityOf(draft, deviationsPath, { sd, rho: { year: rho() } }, cells[0].isRandom),
    value: hasStarts(cells) ? collapsed(startsOf(cells)) : undefined,
  };
}

export function survivalOf(draft: Draft, s: number, { occupied, presence }: Habitat): Written | undefined {
  const { input, S, R, A, years, ages } = draft;
  if (depthOf(draft, s) !== "all") return undefined;
  const path = ["stocks", draft.stocks[s], "survival"];
  const [sds, rhos] = [input.par("log_NAA_sigma", S, R, A), input.par("trans_NAA_rho", S, R, atLeast(2))];
  const regions = occupied.flatMap((r) => {
    const older = presence[r].filter((a) => a > 0);
    if (older.length === 0) return [];
    const columns = new Map(older.map((a) => [a, numbersOf(draft, s, r)(a)]));
    const labelled = [...columns].flatMap(([a, cells]) =>
      cells.map((cell, y): [Cell, Label] => [
        cell,
        { name: path.join("."), at: { ...draft.inRegion(r), year: years[y + 1], age: a + 1 } },
      ]),
    );
    bindField(draft, labelled);
    const cells = labelled.map(([cell]) => cell);
    const starts = positions(A).map((a) => startsOf(columns.get(a) ?? []));
    const isSteady = cells.every(({ value }) => value === cells[0].value);
    const hasNeighbours = older.length + Number(r === occupied[0] && !isDecoupled(draft)) > 1;
    if (!hasNeighbours && rhos(s, r, 0).value !== 0)
      draft.differs(
        path,
        `Only one age has survival deviations in ${draft.regions[r]}, so their correlation across ages is left out. R WHAM may still scale their sd by it.`,
      );
    const density = {
      // An age that is not there takes a neighbour's sd, which keeps the list short.
      sd: positions(A)
        .slice(1)
        .map((a) => sds(s, r, older.includes(a) ? a : older[0])),
      names: ages.slice(1),
      rho: { year: rhos(s, r, 1), age: hasNeighbours ? rhos(s, r, 0) : knownCell(0) },
    };
    const table = isSteady ? startsOf(cells)[0] : years.map((_, y) => starts.map((column) => column[y - 1] ?? null));
    const signature = [...density.sd, density.rho.year, density.rho.age].map(identityOf);
    return [{ r, density, signature, isRandom: cells[0].isRandom, value: hasStarts(cells) ? table : undefined }];
  });
  if (regions.length === 0)
    return refusal("data$NAA_where", `gives stock ${s + 1} no age above 1, so it can have no survival deviations.`);
  const [common, ...others] = regions;
  const deviationsOf = (here: KeyPath, { density, isRandom }: typeof common): Written =>
    densityOf(draft, [...here, "deviations"], density, isRandom);
  const deviations = deviationsOf(path, common);
  const exceptions = others.flatMap((own) => {
    const [name, isAlike] = [draft.regions[own.r], isSame(own.signature, common.signature)];
    if (isAlike && isSame(own.value, common.value)) return [];
    const value = own.value ?? (common.value === undefined ? undefined : Math.exp(DEFAULT_START));
    return [[name, { deviations: isAlike ? undefined : deviationsOf([...path, "regions", name], own), value }]];
  });
  return {
    deviations,
    coupled: isDecoupled(draft) ? undefined : true,
    value: common.value,
    regions: exceptions.length > 0 ? Object.fromEntries(exceptions) : undefined,
  };
}
