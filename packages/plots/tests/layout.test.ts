import fc from "fast-check";
import { expect, test } from "vitest";
import { paged } from "../src/index.js";
import { toSvg } from "../src/node.js";
import { scaleOf } from "../src/scales.js";
import { AGE, bars, lines } from "../src/specs.js";
import { series, y } from "./drawn.js";

const heightOf = (figure, size) => Number(/^<svg[^>]* height="([\d.]+)"/.exec(toSvg(figure, size))[1]);
const panels = (count) =>
  lines(Array.from({ length: count }, (_, k) => series([1, 2]).map((row) => ({ ...row, of: `${k}` }))).flat(), {
    y,
    panel: "of",
  });

test("an axis of ages or years always has two ticks or more, within its range", () => {
  const cases = fc.tuple(
    fc.constantFrom(0, 1, 3, 1983),
    fc.integer({ min: 1, max: 90 }),
    fc.integer({ min: 40, max: 900 }),
  );
  fc.assert(
    fc.property(cases, ([first, span, pixels]) => {
      const rows = [first, first + span].map((age) => ({ age, value: 1 }));
      const { ticks } = scaleOf(lines(rows, { x: AGE, y }), "x", rows, pixels);
      return (
        ticks.length >= 2 && ticks.every((tick) => Number.isInteger(tick) && tick >= first && tick <= first + span)
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a small panel names each of eight ages", () => {
  const rows = [1, 8].map((age) => ({ age, value: 1 }));
  expect(scaleOf(lines(rows, { x: AGE, y }), "x", rows, 105).ticks).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test("a figure that is too tall for a page comes in parts that fit, and loses no row", () => {
  const size = { width: 680, maxHeight: 400 };
  const terms = Array.from({ length: 60 }, (_, k) => ({ term: `term ${k}`, value: k }));
  for (const figure of [panels(13), bars(terms, { x: y, y: { field: "term", label: "", type: "category" } })]) {
    const parts = paged(figure, size);
    expect(parts).toHaveLength(3);
    expect(parts.flatMap(({ rows }) => rows)).toEqual(figure.rows);
    expect(Math.max(...parts.map((part) => heightOf(part, size)))).toBeLessThanOrEqual(400);
  }
});

test("a height that is asked for is given", () => {
  expect([1, 5].map((count) => heightOf(panels(count), { width: 600, height: 333 }))).toEqual([333, 333]);
});
