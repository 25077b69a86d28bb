import type { Value } from "@wham-ts/assessment";
import { describeRuns, total } from "@wham-ts/model/lists";
import { AGE, lines, stacked, tiles } from "@wham-ts/plots/specs";
import { unlikeLives } from "../by-sex.js";
import { figure, folded, type Items, table } from "../document.js";
import { ageRows, asShares, each, endsOn, estimateRows, seriesRows } from "../rows.js";
import { priorsAndPosteriors } from "./priors.js";
import { amount, SHARE, type View } from "./view.js";

export function regions(view: View): Items {
  const { model, result, firstYear, colors, axes } = view;
  if (model.regions.length === 1) return [];
  const season = { field: "season", label: "Season", type: "whole" } as const;
  const meanOf = (cells: (number | null)[][] = []): number => total(cells.flat().map(Number)) / cells.flat().length;
  const lives = unlikeLives(view, ({ fitted }) => fitted.movement);
  const moves = lives.flatMap(({ label: stock, given: { movement }, fitted }) =>
    (movement?.moves ?? []).map((move) => ({
      stock,
      ...move,
      leaving: movement?.seasons,
      mean: meanOf(fitted.movement?.[move.name]),
    })),
  );
  const bySeason = moves.flatMap(({ stock, name, from, seasons, leaving, mean }) => {
    const mustLeave = (t: number): boolean => leaving?.[t]?.includes(from) ?? false;
    const isOnlyWayOut = (t: number): boolean =>
      moves.filter((move) => move.stock === stock && move.from === from && move.seasons.includes(t)).length === 1;
    return model.seasons.map((_, t) => ({
      move: `${stock}: ${name}`,
      season: t + 1,
      value: !seasons.includes(t) ? 0 : mustLeave(t) && isOnlyWayOut(t) ? 1 : mean,
    }));
  });
  const varying = lives.flatMap(({ label: stock, fitted: { movement } }) =>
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
  const ofRegions = (key: "recruitmentShares" | "ssbByRegion") =>
    each(result.stocks, (own, stock) =>
      each(own[key], (series, region) => estimateRows(series, firstYear, { stock, region })),
    );
  return [
    figure(
      "Shares of recruitment by region",
      "Where each year's recruits settle, with 95% intervals where there are any.",
      lines(
        ofRegions("recruitmentShares").map((row) => ({
          ...row,
          ...endsOn(
            { lower: 0, upper: 1 },
            row.value as Value,
            row.logSe === null ? null : Number(row.value) * Number(row.logSe),
          ),
        })),
        { ...byRegion, y: SHARE },
      ),
    ),
    figure(
      "SSB by region",
      "The part of each stock's SSB that spawns in each region.",
      lines(ofRegions("ssbByRegion"), { ...byRegion, y: axes.ssb, free: "y" }),
    ),
    figure(
      "Where each stock is on 1 January",
      "The share of the stock's fish, by number, that are in each region.",
      stacked(asShares(january, "stock"), { ...byRegion, y: SHARE }),
    ),
    figure(
      `Where each stock is through ${result.years[1]}`,
      "The share of the stock's fish, by number, that are in each region at the end of each season.",
      stacked(within, { ...byRegion, x: season, y: SHARE }),
    ),
    folded(
      figure(
        "Fbar by region",
        "The Fbar of all the fleets of each region together.",
        lines(
          each(result.regions, ({ fbar }, region) => estimateRows(fbar, firstYear, { region })),
          { series: "region", colors, y: axes.regionFbar },
        ),
      ),
    ),
    figure(
      "Movement by season",
      "For sequential movement, the share of the fish that move at the end of a season. For simultaneous movement, the rate per year during the season. Each is averaged over years and ages.",
      stacked(bySeason, { x: season, y: amount("Share or rate"), panel: "move", free: "y" }),
    ),
    figure(
      "Movement by year and age",
      "The share or the rate of each move that differs between years or ages.",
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
      "The mean is over years and ages. It is a share of the fish for sequential movement, and a rate per year for simultaneous movement.",
    ),
  ];
}
