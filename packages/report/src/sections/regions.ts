import { describeRuns, total } from "@wham-ts/model/lists";
import { AGE, lines, stacked, tiles } from "@wham-ts/plots/specs";
import { figure, folded, type Items, table } from "../document.js";
import { ageRows, asShares, each, estimateRows, seriesRows } from "../rows.js";
import { priorsAndPosteriors } from "./selectivity.js";
import { amount, SHARE, type View } from "./view.js";

export function regions(view: View): Items {
  const { model, result, firstYear, colors, axes } = view;
  if (model.regions.length === 1) return [];
  const season = { field: "season", label: "Season", type: "whole" } as const;
  const meanOf = (cells: (number | null)[][] = []): number => total(cells.flat().map(Number)) / cells.flat().length;
  const moves = model.stocks.flatMap(({ name: stock, movement }) =>
    (movement?.moves ?? []).map((move) => ({
      stock,
      ...move,
      mean: meanOf(result.stocks[stock].movement?.[move.name]),
    })),
  );
  const bySeason = moves.flatMap(({ stock, name, from, seasons, mean }) => {
    const mustLeave = (t: number): boolean =>
      model.stocks.some((each) => each.name === stock && each.movement?.seasons[t]?.includes(from));
    const isOnlyWayOut = (t: number): boolean =>
      moves.filter((move) => move.stock === stock && move.from === from && move.seasons.includes(t)).length === 1;
    return model.seasons.map((_, t) => ({
      move: `${stock}: ${name}`,
      season: t + 1,
      value: !seasons.includes(t) ? 0 : mustLeave(t) && isOnlyWayOut(t) ? 1 : mean,
    }));
  });
  const varying = each(result.stocks, ({ movement }, stock) =>
    each(movement, (cells, move) =>
      new Set(cells.flat()).size > 1 ? ageRows(cells, model, { move: `${stock}: ${move}` }, "movement") : [],
    ),
  );
  const january = each(result.stocks, ({ numbersAtAge }, stock) =>
    each(numbersAtAge, (cells, region) =>
      seriesRows(
        cells.map((row) => total(row.map(Number))),
        firstYear,
        { stock, region },
      ),
    ),
  );
  const within = each(result.stocks, ({ distribution = [] }, stock) =>
    distribution.flatMap((shares, t) =>
      shares.map((value, r) => ({ stock, season: t + 1, region: model.regions[r], value })),
    ),
  );
  const byRegion = { series: "region", colors, panel: "stock" };
  return [
    figure(
      "Where each stock is on 1 January",
      "The share of its fish in each region.",
      stacked(asShares(january, "stock"), { ...byRegion, y: SHARE }),
    ),
    figure(
      `Where each stock is through ${result.years[1]}`,
      "The share of its fish in each region at the end of each season.",
      stacked(within, { ...byRegion, x: season, y: SHARE }),
    ),
    folded(
      figure(
        "Fbar by region",
        "The fleets of each region together.",
        lines(
          each(result.regions, ({ fbar }, region) => estimateRows(fbar, firstYear, { region })),
          { series: "region", colors, y: axes.regionFbar },
        ),
      ),
    ),
    figure(
      "Movement by season",
      "The share that goes at the end of a season, or the yearly rate within it; averaged over years and ages.",
      stacked(bySeason, { x: season, y: amount("Share or rate"), panel: "move", free: "y" }),
    ),
    figure(
      "Movement by year and age",
      "The moves that have deviations or effects.",
      tiles(varying, { y: AGE, value: "movement", panel: "move" }),
    ),
    priorsAndPosteriors(view, "Priors and posteriors of movement", (path) => path.includes(".movement.")),
    table(
      "Moves",
      ["Stock", "Move", "From", "To", "Seasons", "Mean"],
      moves.map(({ stock, name, from, to, seasons, mean }) => [
        stock,
        name,
        model.regions[from],
        model.regions[to],
        describeRuns(seasons.map((t) => t + 1)),
        mean,
      ]),
    ),
  ];
}
