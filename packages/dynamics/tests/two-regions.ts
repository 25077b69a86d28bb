import { movementForms, StockYear } from "../src/index.js";

export const biology = { home: 0, spawningTime: 0.5, maturity: [0, 1, 1], weight: [1, 2, 3] };
export const allYear = (region, seasons) => ({ region, seasons: [...seasons.keys()] });
export const byAge = (x) => [x, x, x];
export const numbers = [
  [100, 0],
  [50, 20],
  [10, 30],
];
export function twoRegions(seasons, [m1, m2, f1, f2], movement) {
  const calendar = { regions: 2, seasons, fleets: [allYear(0, seasons), allYear(1, seasons)] };
  return new StockYear(calendar, {
    ...biology,
    mortality: [byAge(m1), byAge(m2)],
    fishing: [byAge(f1), byAge(f2)],
    movement,
  });
}

export function moving(timing, seasons, there, back) {
  const moves = [
    { from: 0, to: 1, linked: Math.log(there) },
    { from: 1, to: 0, linked: Math.log(back) },
  ];
  const matrix = movementForms[timing].matrix({ regions: ["a", "b"], season: 0, parameters: {}, moves, mustLeave: [] });
  return { timing, matrices: byAge(seasons.map(() => matrix)) };
}
