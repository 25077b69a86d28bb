import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { toSvg } from "../src/node.js";
import { lines, stacked } from "../src/specs.js";

const y = { field: "value", label: "SSB (t)" };
const parsed = (figure) => parseHTML(toSvg(figure)).document;
const texts = (figure) => [...parsed(figure).querySelectorAll("text")].map((text) => text.textContent);
const series = (values) => values.map((value, k) => ({ year: 2000 + k, value }));

test("years have no thousands separator, and the axes their labels", () => {
  expect(texts(lines(series([1, 2, 3]), { y }))).toEqual(expect.arrayContaining(["2001", "Year", "SSB (t)"]));
});

test.each([null, Number.NaN, Infinity])("a value of %s leaves a gap", (gap) => {
  const figure = lines(series([1, 2, gap, 4, 5]), { y });
  expect(parsed(figure).querySelector('[aria-label="line"] path').getAttribute("d").match(/M/g)).toHaveLength(2);
  expect(toSvg(figure)).not.toMatch(/NaN|Infinity/);
});

test("a figure without any value says so", () => {
  expect(texts(lines(series([null, null]), { y }))).toContain("No finite values");
});

test("names stay text", () => {
  const rows = ["<script>a</script>", "b & c"].flatMap((name) => series([1, 2]).map((row) => ({ ...row, name })));
  const figure = lines(rows, { y, series: "name" });
  expect(toSvg(figure)).not.toContain("<script");
  expect(texts(figure)).toContain("b & c");
});

test("each panel is stacked by itself", () => {
  const rows = ["a", "b"].flatMap((stock) => series([1, 1]).map((row) => ({ ...row, stock })));
  const ticks = texts(stacked(rows, { y: { ...y, type: "percent", include: [0] }, panel: "stock" }));
  expect(ticks).toContain("100%");
  expect(ticks).not.toContain("200%");
});
