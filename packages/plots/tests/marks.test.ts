import { expect, test } from "vitest";
import { toSvg } from "../src/node.js";
import { kobePlot, lines } from "../src/specs.js";
import { parsed, series, texts, y } from "./drawn.js";

const numbersIn = (text) => text.match(/-?[\d.]+(e[-+]?\d+)?/g).map(Number);

test.each([1e30, null])("an interval up to %s is drawn to the top of the frame, and says so", (upper) => {
  const rows = series([1, 2, 3]).map((row) => ({ ...row, lower: 0, upper }));
  const figure = lines(rows, { y: { ...y, include: [0] } });
  const corners = numbersIn(parsed(figure).querySelector('[aria-label="area"] path').getAttribute("d"));
  expect(corners).toHaveLength(12);
  expect(corners.every((x) => x >= 0 && x <= 640)).toBe(true);
  expect(texts(figure).includes("the interval goes higher")).toBe(true);
});

test("an ordinary interval is not called cut off", () => {
  const rows = series([1, 2, 3]).map((row) => ({ ...row, lower: 0.5, upper: 4 }));
  expect(texts(lines(rows, { y: { ...y, include: [0] } }))).not.toContain("the interval goes higher");
});

test("the arrows of a Kobe track point the way that the years go", () => {
  const path = [
    [1, 1],
    [2, 1],
    [2, 0.2],
  ].map(([ssbRatio, fRatio], k) => ({ part: "path", year: 2000 + k, ssbRatio, fRatio }));
  const figure = kobePlot([...path, { ...path[0], part: "waypoint" }, { ...path[2], part: "last" }]);
  expect([...toSvg(figure).matchAll(/rotate\((\d+)\)/g)].map(([, angle]) => Number(angle))).toEqual([90, 180]);
  expect(texts(figure)).toEqual(expect.arrayContaining(["2000", "2002"]));
});

test("a rule for one panel is in no other, and a stamp is on the figure itself", () => {
  const rows = ["a", "b"].flatMap((region) => series([1, 2]).map((row) => ({ ...row, region })));
  const layers = [{ mark: "horizontal", at: 1.5, text: "limit", where: ["region", "b"] }];
  const found = texts(lines(rows, { y, panel: "region", layers, stamp: "DRAFT" }));
  expect(found.filter((text) => text === "limit" || text === "DRAFT")).toEqual(["DRAFT", "limit"]);
});
