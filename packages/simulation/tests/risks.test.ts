import { expect, test } from "vitest";
import { risksOf } from "../src/risks.js";

const point = (f, ssb) => ({ spr: { f, ssb } });
// Each is judged by its own point. The last fishes at just its point, but for rounding.
const FUTURES = [
  { fullF: [0.3, 0.1], fbar: [0.15, 0.05], ssb: [40, 100], points: point(0.2, 100) },
  { fullF: [0.3, 0.5], fbar: [0.15, 0.25], ssb: [90, 110], points: point(0.4, 200) },
  { fullF: [0.1, 0.1], fbar: [0.05, 0.05], ssb: [60, 30], points: point(0.4, 50) },
  { fullF: [0.1 + 0.2, 0.3], fbar: [0.1, 0.1], ssb: [50 - 1e-12, 70], points: point(0.3, 100) },
];

test("risks are the shares of futures beyond their own points, by year and ever", () => {
  expect(risksOf({}, FUTURES)).toEqual({
    spr: {
      overfishing: [0.25, 0.25],
      everOverfishing: 0.5,
      overfished: [0.5, 0],
      everOverfished: 0.5,
      atTarget: [0.25, 0.25],
    },
  });
  expect(risksOf({ overfishedBelow: 0.65 }, FUTURES).spr).toMatchObject({ overfished: [0.75, 0.5], everOverfished: 1 });
});

test("given points go by Fbar, and what they do not settle is left out", () => {
  const against = (given) => risksOf({ given }, FUTURES).given;
  expect(against({ fbarLimit: 0.12 })).toEqual({ overfishing: [0.5, 0.25], everOverfishing: 0.5 });
  expect(against({ ssbLimit: 55 })).toEqual({ overfished: [0.5, 0.25], everOverfished: 0.75 });
  expect(against({ ssbTarget: 90 })).toEqual({ overfished: [0.25, 0.25], everOverfished: 0.5, atTarget: [0.25, 0.5] });
  expect(risksOf({ given: { ssbLimit: 55 } }, [])).toEqual({});
});

test("a computed point is judged against only if nearly every future has it", () => {
  const lacking = (count) =>
    risksOf(
      {},
      Array.from({ length: 40 }, (_, k) => ({ ...FUTURES[0], points: k < count ? {} : FUTURES[0].points })),
    ).spr;
  expect([lacking(1).overfishing, lacking(2)]).toEqual([[1, 0], undefined]);
});
