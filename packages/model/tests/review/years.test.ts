import { expect, test } from "vitest";
import { load, rows, set, swap, warnings } from "../slips.js";

test.each([
  [2006, 2050, /^autumn.csv:16: .*row for 2050, where 2006 would stand.*not used.*\[stray-year\]$/],
  [2024, 2042, /^autumn.csv:33: .*row for 2042.*not used.*\[stray-year\]$/],
  [1992, 92, /^autumn.csv:2: .*row for 92,.*\[stray-year\]$/],
  [2010, 20100, /^autumn.csv:20: .*row for 20100,.*\[stray-year\]$/],
  [1998, 1989, /^autumn.csv:8: .*row for 1989, where 1998 would stand. Is the year mistyped\? \[stray-year\]$/],
])("a survey year of %i typed as %i is named", (year, typed, message) => {
  expect(warnings({ "autumn.csv": set(0, typed, year) })).toMatch(message);
});

test("compositions and covariates are looked over too, and a table's missing year points to the stray one", () => {
  expect(warnings({ "trawl-ages.csv": set(0, 2050, 2005) })).toMatch(/^trawl-ages.csv:22: .*stray-year\]$/);
  expect(warnings({ "temperature.csv": set(0, 2050, 2005) })).toMatch(/^temperature.csv:23: .*stray-year\]$/);
  expect(() => load({ "weight.csv": set(0, 2050, 2005) })).toThrow(/weight.csv:22: .*no row for 2005.*one for 2050/);
});

test("files that run longer than the model get one line among them all", () => {
  expect(warnings(swap("[1985, 2024]", "[1987, 2023]"))).toMatch(
    /^model.yaml:\d+: years: are 1987–2023, so .* for 1985–1986, 2024 are not used. \[unused-years\]$/,
  );
});

test("rows in another order, and a survey in every other year, are no slips", () => {
  const reordered = (order) => (text) => {
    const [header, ...body] = text.trim().split("\n");
    return [header, ...order(body)].join("\n");
  };
  for (const order of [(body) => body.toReversed(), (body) => [...body.slice(9), ...body.slice(0, 9)]])
    expect(warnings({ "autumn.csv": reordered(order) })).toBe("");
  expect(warnings({ "autumn.csv": rows((row) => (row[0] % 2 ? "" : row)) })).toBe("");
});
