import { expect, test } from "vitest";
import { toSvg } from "../src/node.js";
import { lines } from "../src/specs.js";
import { parsed, series, texts, y } from "./drawn.js";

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
