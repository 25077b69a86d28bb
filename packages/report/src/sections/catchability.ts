import type { Index } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { AGE, lines, type Row } from "@wham-ts/plots/specs";
import { figure, foldedIf, type Items, table } from "../document.js";
import { bandNote, endsOn, meanByColumn, ownAgeRows, seriesRows } from "../rows.js";
import { indexLabel } from "../terms.js";
import { amount, panelsBySource, type View } from "./view.js";

export function catchability(view: View): Items {
  const { model, result, firstYear } = view;
  const panels = { ...panelsBySource(view), y: amount("Catchability"), free: "y" } as const;
  const ends = ({ name, catchability }: Index, k: number): Row => {
    const { value, logSe } = result.indices[name].catchabilityEstimate ?? {};
    const [q, error] = [value?.[k], logSe?.[k]];
    return endsOn(catchability.parameter.elements[0].link, q, typeof error === "number" ? error * Number(q) : null);
  };
  const yearly = model.indices.flatMap((index) =>
    seriesRows(result.indices[index.name].catchability, firstYear, { source: indexLabel(index.name) }).map(
      (row, y): Row => ({ ...row, ...ends(index, y) }),
    ),
  );
  const constant = [...groupBy(yearly, ({ source }) => source).values()].filter((own) =>
    own.every(({ value }) => value === own[0].value),
  );
  const atAge = model.indices.flatMap((index) => {
    const { catchabilityAtAge: byYear } = result.indices[index.name];
    const [first = 0] = index.numbersAtAge?.ages ?? [];
    return (byYear ? meanByColumn(byYear) : []).map((value, k) => ({
      source: indexLabel(index.name),
      age: model.ages[0] + first + k,
      value,
      ...ends(index, k),
    }));
  });
  const varying = model.indices.flatMap((index) => {
    const { catchabilityAtAge: byYear = [] } = result.indices[index.name];
    return new Set(byYear.map(String)).size > 1
      ? ownAgeRows(byYear, model, index, { source: indexLabel(index.name) })
      : [];
  });
  return [
    table(
      "Constant catchabilities",
      ["Index", "Catchability", "Lower 95%", "Upper 95%"],
      constant.map(([{ source, value, lower, upper }]) => [source, value, lower, upper]),
      "Catchability is the index that one fully selected fish gives, or one unit of biomass for an index in weight. These are the same in every year.",
    ),
    foldedIf(
      constant.flat().length === yearly.length,
      figure(
        "Catchability by year",
        `The index that one fully selected fish gives, or one unit of biomass for an index in weight.${bandNote(yearly)}`,
        lines(yearly, panels),
      ),
    ),
    figure(
      "Catchability at age",
      `The index that one fish of each age gives, averaged over the years.${bandNote(atAge)}`,
      lines(atAge, { ...panels, x: AGE, layers: [{ mark: "dot" }] }),
    ),
    figure(
      "Catchability by year and age",
      "The index that one fish gives, with a line for each age.",
      lines(varying, { ...panels, series: "age", colors: undefined }),
    ),
  ];
}
