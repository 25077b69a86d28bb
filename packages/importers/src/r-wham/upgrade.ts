// Gives an input of an older layout the entries of the latest, so that the rest of the conversion knows only that one.
import { LIMITS } from "@wham-ts/model";
import { positions, total } from "@wham-ts/model/lists";
import { atLeast, type Cell, gridOf, knownCell } from "./cells.js";
import { counted, countOf, type Draft } from "./draft.js";
import { option, refusal } from "./input.js";
import { columnsOfForm, MOST_BLOCKS } from "./selectivity.js";
import { upgradeFirstLayout } from "./upgrade-first.js";

/** By the old code: none; by year and column; by column; by year; by year and column. */
const FIELDS = { 1: 0, 2: 4, 3: 2, 4: 3, 5: 4 };

/** Before 2C a block's columns are its elements that `selpars_est` marks, and its rows are packed. */
function upgradeSelectivity(draft: Draft): void {
  const { input, Y, A } = draft;
  const { data, par } = input.upgraded;
  const B = countOf(input, "n_selblocks", MOST_BLOCKS);
  const stored = (name: string) => (b: number) => input.storedData(name, B)(b);
  const widthOf = (b: number): number => counted("n_selpars_est", stored("n_selpars_est")(b), A + 6);
  const heightOf = (b: number): number => counted("n_years_selblocks", stored("n_years_selblocks")(b), LIMITS.years);
  const codeOf = (b: number): number => option("selblock_models_re", stored("selblock_models_re")(b), FIELDS);
  const isOneColumn = (b: number): boolean => codeOf(b) === FIELDS[4];
  data.set("selblock_models_re", () => gridOf([B], (b) => (codeOf(b) > 0 && widthOf(b) > 0 ? codeOf(b) : 0)));
  data.set("n_selpars_re", () => gridOf([B], (b) => (isOneColumn(b) ? 1 : widthOf(b))));
  data.set("selpars_re_index", () => {
    const marked = input.storedData("selpars_est", B, A + 6);
    return gridOf([B, A], (b, k) => {
      const columns = columnsOfForm(input.data("selblock_models", B)(b), A);
      if (!(marked(b, columns[k]) > 0)) return 0;
      return isOneColumn(b) ? 1 : columns.slice(0, k + 1).filter((c) => marked(b, c) > 0).length;
    });
  });
  par.set("selpars_re", () => {
    const inBlock = input.data("selblock_years", atLeast(Y), B);
    const yearsOf = positions(B).map((b) => positions(Y).filter((y) => inBlock(y, b) === 1));
    const sizes = positions(B).map((b) => (codeOf(b) > 0 ? widthOf(b) * heightOf(b) : 0));
    const packed = input.isFirst ? undefined : input.storedPar("selpars_re", B, atLeast(1), atLeast(1));
    const joined = input.isFirst ? input.storedPar("selpars_re", total(sizes)) : undefined;
    return gridOf([B, Y, A], (b, y, c): Cell => {
      if (heightOf(b) !== yearsOf[b].length)
        refusal(
          "data$n_years_selblocks",
          `gives block ${b + 1} ${heightOf(b)} years, but selblock_years marks ${yearsOf[b].length}. Make them agree in R.`,
        );
      const row = yearsOf[b].indexOf(y);
      return packed?.(b, row, c) ?? joined?.(total(sizes.slice(0, b)) + c * heightOf(b) + row) ?? knownCell(0);
    });
  });
}

const BY_COLUMN = ["sel", "waacatch", "L"];
const BY_STOCK = ["waassb", "mat", "M", "move", "SRR", "NAA"];

/** Before 2B one list of years serves for every input. */
function upgradeAverages(draft: Draft): void {
  const { input, Y } = draft;
  const listOf = (name: string): number[] => {
    const given = input.has(name) ? input.list(name) : [0];
    if (given.length > 1 || given[0] !== 0 || (input.has(name) && !["1A", "1B"].includes(input.layout))) return given;
    draft.note(
      ["referencePoints"],
      "The input does not say over which years to average selectivity, weights, maturity and M for the advice, so the last five years are used.",
    );
    return positions(Y).slice(-5);
  };
  const sources = {
    avg_years_ind: "avg_years_ind",
    avg_years_ind_static: input.has("avg_years_ind_static") ? "avg_years_ind_static" : "avg_years_ind",
  };
  for (const [prefix, source] of Object.entries(sources)) {
    for (const ending of [...BY_COLUMN, ...BY_STOCK]) {
      input.upgraded.data.set(`${prefix}_${ending}`, () => {
        const years = listOf(source);
        return gridOf([], (...at) => [years.length, ...years][BY_COLUMN.includes(ending) ? at[0] : at[at.length - 1]]);
      });
    }
  }
}

export function upgrade(draft: Draft): void {
  const { layout, isFirst } = draft.input;
  if (isFirst) upgradeFirstLayout(draft);
  if (layout !== "2C") upgradeSelectivity(draft);
  if (layout !== "2C" && layout !== "2B") upgradeAverages(draft);
}
