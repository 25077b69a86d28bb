import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { readingAt, render } from "../src/index.js";
import { AGE, lines, stacked, tiles } from "../src/specs.js";
import { series, y } from "./drawn.js";

const drawn = (figure) => render(figure, { width: 600, height: 300, document: parseHTML("<html></html>").document });

test("a line gives the year under the pointer, with its interval", () => {
  const rows = series([10, 20, 12345.6]).map((row) => ({ ...row, lower: row.value / 2, upper: row.value * 2 }));
  const svg = drawn(lines(rows, { y }));
  expect(readingAt(svg, 320, 40).lines).toEqual(["Year: 2001", "SSB (t): 20 (10 to 40)"]);
  expect(readingAt(svg, 590, 250).lines[1]).toBe("SSB (t): 12,350 (6173 to 24,690)");
  expect(readingAt(svg, 320, 2)).toBeUndefined();
});

test("a stack gives the part that the pointer is in, and tiles their cell", () => {
  const parts = ["low", "high"].flatMap((fleet, k) => series([k ? 1 : 3, 1]).map((row) => ({ ...row, fleet })));
  const svg = drawn(stacked(parts, { y: { ...y, include: [0] }, series: "fleet" }));
  expect([70, 120].map((top) => readingAt(svg, 150, top).lines[0])).toEqual(["high", "low"]);
  const cells = [1, 2].flatMap((age) => series([age, 10 * age]).map((row) => ({ ...row, age })));
  expect(readingAt(drawn(tiles(cells, { y: AGE, value: "value" })), 500, 80).lines).toEqual([
    "Year: 2001",
    "Age: 2",
    "value: 20",
  ]);
});
