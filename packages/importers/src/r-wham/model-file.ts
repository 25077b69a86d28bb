// The whole of an input as a model file. Faults are collected in the draft.
import { type Fault, InputError, quote } from "@wham-ts/formats";
import { positions } from "@wham-ts/model/lists";
import { seasonsOf } from "./biology.js";
import { checkSwitchedOff, covariateOf, covariatesOf } from "./covariates.js";
import type { Draft, Written } from "./draft.js";
import { isKnownData, parameterEntries } from "./layouts.js";
import { extraMortalityOf } from "./mortality.js";
import { projectionOf, SCENARIO } from "./projection.js";
import { referencePointsOf } from "./reference-points.js";
import { memberOf, textsOf } from "./saved.js";
import { blockCount, blockName, blockOf } from "./selectivity.js";
import { settleParameters } from "./sharing.js";
import { fleetOf, indexOf, type Source } from "./sources.js";
import { type Stock, stockOf } from "./stocks.js";
import { upgrade } from "./upgrade.js";

const UNNAMED = "WHAM for unnamed stock";
/** Names come from the file, and may hold anything. */
const plain = (name: string): string => (/^[\w.]{1,60}$/.test(name) ? name : quote(name));

function checkEntries(draft: Draft): void {
  const { input } = draft;
  const entries = input.entries("par");
  for (const name of entries) {
    if (parameterEntries(input.layout).includes(name)) draft.attempt(() => input.labels(name));
    else
      draft.refuse(
        `par$${plain(name)}`,
        "is not a parameter of R WHAM, so this model comes from a modified version (a fork) with other equations. It cannot be imported.",
      );
  }
  const unknown = [
    ...input.entries("data").flatMap((name) => (isKnownData(name) ? [] : [`data$${plain(name)}`])),
    ...input.entries("map").flatMap((name) => (entries.includes(name) ? [] : [`map$${plain(name)}`])),
    ...input.random.flatMap((name) => (entries.includes(name) ? [] : [`${plain(name)} in random`])),
  ];
  if (unknown.length > 0)
    draft.warn(
      [],
      `R WHAM 1.0 to 2.1 has no ${unknown.join(", ")}, so the import ignores that. If the model comes from a modified version (a fork) with other equations, the answer will differ.`,
      "unknown-r-entry",
    );
}

/** R's densities cover only the years that these entries list. */
function checkYearsInUse(draft: Draft): void {
  const { input } = draft;
  for (const [name, count] of Object.entries({ years_use: draft.Y, years_use_Ecov: covariatesOf(draft).kept })) {
    const used = input.has(name) ? input.list(name) : positions(count);
    if (positions(count).some((y) => used[y] !== y))
      draft.refuse(
        `data$${name}`,
        "leaves out some years, as a retrospective peel does. Import the model with all its years, and use wham retro for the peels.",
      );
  }
}

const named = <T>(names: readonly string[], items: readonly (T | undefined)[]): Record<string, T> | undefined => {
  const entries = items.flatMap((item, k) => (item === undefined ? [] : [[names[k], item] as const]));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
};

function blocksOf(draft: Draft, sources: readonly Source[]): Written | undefined {
  const all = positions(blockCount(draft));
  const blocks = all.map((b) => {
    const years = positions(draft.Y).filter((y) => sources.some((source) => source.blocks[y] === b));
    const compositions = sources.flatMap(({ blocks, composition }) =>
      [...(composition?.proportions ?? [])].flatMap(([y, row]) => (blocks[y] === b ? [row] : [])),
    );
    return draft.attempt(() => blockOf(draft, b, { years, compositions }));
  });
  return named(all.map(blockName), blocks);
}

function frameOf(draft: Draft): Written {
  const { input, years, ages, S, R, T } = draft;
  const [title] = textsOf(memberOf(input.value, "model_name"));
  const labels = textsOf(memberOf(input.value, "ages.lab"));
  if (labels.some((label, a) => Number.parseInt(label, 10) !== ages[a]))
    draft.note(
      ["ages"],
      `R labels the ages from ${quote(labels[0])}, but counts them from 1 in its equations. This model file counts them from 1 too, so its age 1 is R's ${quote(labels[0])}.`,
    );
  const switches = { process: "bias_correct_pe", observation: "bias_correct_oe", referencePoints: "bias_correct_brps" };
  const corrected = Object.entries(switches).filter(
    ([key, name]) => input.number(name, key === "referencePoints" ? 0 : undefined) === 1,
  );
  return {
    format: 1,
    name: title && title !== UNNAMED ? title.replace(/\p{Cc}/gu, " ") : undefined,
    years: [years[0], years[years.length - 1]],
    ages: ages.length,
    seasons: T > 1 ? seasonsOf(draft) : undefined,
    regions: S * R > 1 ? draft.regions : undefined,
    fbarAges: input.list("Fbar_ages"),
    biasCorrection: corrected.length > 0 ? Object.fromEntries(corrected.map(([key]) => [key, true])) : undefined,
  };
}

export const ADVICE = { referencePoints: "The reference points are", projections: "The projection is" };

/** Advice that cannot be carried is left out with a warning, since the fit does not depend on it. */
export function leaveOutAdvice(draft: Draft, what: keyof typeof ADVICE, { key, message }: Fault): void {
  draft.warn(
    [],
    `${ADVICE[what]} left out: ${key} ${message.replace(/\.$/, "")}. The fit is not affected. To get this advice, write "${what}" in the model file yourself.`,
    "advice-not-carried",
  );
}

function adviceOf(draft: Draft, file: Written, stocks: readonly Stock[], extra: readonly number[]): Written {
  const attempt = (what: keyof typeof ADVICE, work: () => Written | undefined): Written | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void leaveOutAdvice(draft, what, error.faults[0]);
    }
  };
  const referencePoints = attempt("referencePoints", () => referencePointsOf(draft, stocks, extra));
  const projection = attempt("projections", () => {
    const scenario = projectionOf(draft, file, stocks, extra);
    if (!referencePoints && /"(spr|reference)"/.test(JSON.stringify([scenario?.fishing, scenario?.recruitment])))
      throw new InputError({ key: "it", message: "depends on the reference points, which could not be imported" });
    return scenario;
  });
  return { referencePoints, projections: projection && { [SCENARIO]: projection } };
}

/** `fullAge` is the age of an equilibrium start's F. */
export function modelFileOf(draft: Draft, fullAge: number | undefined): Written {
  const each = <T>(count: number, work: (k: number) => T): (T | undefined)[] =>
    positions(count).map((k) => draft.attempt(() => work(k)));
  checkEntries(draft);
  upgrade(draft);
  draft.attempt(() => checkYearsInUse(draft));
  draft.attempt(() => checkSwitchedOff(draft));
  const active = draft.attempt(() => covariatesOf(draft).active) ?? [];
  const covariates = each(active.length, (k) => covariateOf(draft, active[k]));
  const fields = new Map<string, Written | undefined>();
  const stocks = each(draft.S, (s) => stockOf(draft, s, fields, fullAge));
  const extra = each(draft.R, (r) => extraMortalityOf(draft, r));
  const before = draft.faults.length;
  const fleets = each(draft.fleets.length, (f) => fleetOf(draft, f));
  const indices = each(draft.indices.length, (i) => indexOf(draft, i));
  const sources = [...fleets, ...indices].filter((source) => source !== undefined);
  const writtenOf = (items: readonly ({ written: Written } | undefined)[]) => items.map((item) => item?.written);
  // Where a fleet or an index could not be read, its blocks would seem unused, and be faulted for that.
  const areUsesKnown = draft.faults.length === before || sources.length === fleets.length + indices.length;
  const file: Written = {
    ...draft.attempt(() => frameOf(draft)),
    covariates: named(
      active.map(({ name }) => name),
      covariates,
    ),
    stocks: named(draft.stocks, writtenOf(stocks)),
    extraMortality: named(draft.regions, extra),
    selectivity: areUsesKnown ? draft.attempt(() => blocksOf(draft, sources)) : undefined,
    fleets: named(draft.fleets, writtenOf(fleets)),
    indices: named(draft.indices, writtenOf(indices)),
  };
  if (draft.faults.length === 0) {
    const extraRegions = positions(draft.R).filter((r) => extra[r]);
    Object.assign(file, adviceOf(draft, file, stocks as Stock[], extraRegions));
  }
  settleParameters(draft, file);
  return file;
}
