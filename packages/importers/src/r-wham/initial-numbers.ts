import type { KeyPath } from "@wham-ts/formats";
import type { Label } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { positions } from "@wham-ts/model/lists";
import type { Habitat } from "./biology.js";
import { type Cell, identityOf, knownCell } from "./cells.js";
import { collapsed, type Draft, type Written } from "./draft.js";
import { bindField, densityOf, startOf } from "./fields.js";
import { option } from "./input.js";
import { estimateOf, naturalOf, parameter, positive } from "./parameters.js";

const ONE_SET = "A model file has one set of these settings for all of a stock's regions. Make them alike in R.";
/** A model file has no initial number of 0, and this is as good as one. */
const LOG_OF_NONE = Math.log(1e-100);

type Numbers = (r: number, a: number) => Cell;

/** The cell that is written for each age: that of the spawning region, or else of the first region that the age is in. */
const speakersOf = ({ A }: Draft, { occupied, presence }: Habitat, cell: Numbers): Cell[] =>
  positions(A).map((a) => {
    const r = occupied.find((each) => presence[each].includes(a));
    return r === undefined ? knownCell(0) : cell(r, a);
  });

function byAge(draft: Draft, path: KeyPath, s: number, habitat: Habitat, cell: Numbers): Written {
  const { ledger, ages } = draft;
  const { occupied, presence } = habitat;
  const speakers = speakersOf(draft, habitat, cell);
  const inRegion = (r: number) => ({
    link: "log" as const,
    names: ages,
    find({ stocks }: Model) {
      const { initialNumbers } = stocks[s];
      return initialNumbers.model === "by-age" ? initialNumbers.numbers[r] : undefined;
    },
  });
  for (const r of occupied) {
    const areTied = (own: (a: number) => Cell, a: number, b: number): boolean => own(a).label === own(b).label;
    const unlike = presence[r].filter(
      (a) =>
        (cell(r, a).label ? !speakers[a].label : identityOf(cell(r, a)) !== identityOf(speakers[a])) ||
        presence[r].some((b) => areTied((k) => cell(r, k), a, b) !== areTied((k) => speakers[k], a, b)),
    );
    if (unlike.length > 0)
      draft.refuseCells(
        unlike.map((a) => cell(r, a)),
        "has known or tied cells that differ by region",
        ONE_SET,
      );
    const own = ages.map((_, a) => (presence[r].includes(a) ? cell(r, a) : knownCell(0)));
    parameter(draft, path, own, inRegion(r));
    own.forEach(({ label, value }, a) => {
      if (label && value !== speakers[a].value) ledger.unwritten.set(label, value);
    });
  }
  if (occupied.length > 1 && occupied.some((r) => presence[r].some((a) => cell(r, a).value !== speakers[a].value)))
    draft.note(
      path,
      "R's initial numbers differ by region. Each region still has its own estimates here, but the values in this file, where a search starts, are those of the stock's spawning region.",
    );
  const value = speakers.map((each) => naturalOf("log", { ...each, value: Math.max(LOG_OF_NONE, each.value) }));
  return { value: collapsed(value), estimate: estimateOf(speakers, ages) };
}

function atRandom(draft: Draft, path: KeyPath, s: number, habitat: Habitat, cell: Numbers): Written {
  const { input, ledger, S, R } = draft;
  const { home, occupied, presence } = habitat;
  const stored = input.par("N1_repars", S, R, 3);
  const [mean, sd, rho] = positions(3).map((k) => stored(s, home, k));
  const unlike = occupied.flatMap((r) =>
    positions(3).flatMap((k) =>
      identityOf(stored(s, r, k)) === identityOf(stored(s, home, k)) ? [] : [stored(s, r, k)],
    ),
  );
  if (unlike.length > 0) draft.refuseCells(unlike, "differs by region", ONE_SET);
  const field = occupied.flatMap((r) =>
    presence[r].map((a): [Cell, Label] => [
      cell(r, a),
      { name: path.join("."), at: { ...draft.inRegion(r), age: a + 1 } },
    ]),
  );
  bindField(draft, field);
  if (occupied.length > 1) for (const [{ label = "", value }] of field) ledger.unwritten.set(label, value);
  const { isRandom } = cell(home, 0);
  return {
    model: "random",
    mean: positive(draft, [...path, "mean"], mean),
    deviations: densityOf(draft, [...path, "deviations"], { sd, rho: { age: rho } }, isRandom),
    value: collapsed(speakersOf(draft, habitat, cell).map(({ value }) => startOf(Math.exp(value), isRandom))),
  };
}

/** `fullAge` is the age of an equilibrium's F, where the model file's default will not do. */
export function initialNumbersOf(draft: Draft, s: number, habitat: Habitat, fullAge: number | undefined): Written {
  const { input, S, R, A } = draft;
  const path = ["stocks", draft.stocks[s], "initialNumbers"];
  const stored = input.par("log_N1", S, R, A);
  const cell: Numbers = (r, a) => stored(s, r, a);
  const model = option("N1_model", input.data("N1_model", S)(s), { 0: byAge, 1: undefined, 2: atRandom });
  if (model) return model(draft, path, s, habitat, cell);
  if (input.isFirst && !input.has("bias_correct_brps"))
    draft.differs(
      path,
      "Before version 1.0.8, R WHAM's equilibrium start gave each age its own survival in place of the younger age's, and made the plus group too small. Here both are corrected.",
    );
  const [recruits, fishing] = [cell(habitat.home, 0), cell(habitat.home, 1)];
  return {
    model: "equilibrium",
    recruitment: positive(draft, [...path, "recruitment"], recruits),
    fishingMortality: positive(draft, [...path, "fishingMortality"], fishing),
    fullAge: fishing.value === -Infinity ? undefined : fullAge,
  };
}
