import { expect, test } from "vitest";
import { mseReport } from "../src/index.js";
import { titled } from "./records.js";

const spread = (median) => ({ p05: median / 2, p25: median, median, p75: median, p95: 2 * median });
const measures = ["meanCatch", "catchVariability", "ssbRatio", "fRatio", "lowestSsbRatio", "ssbError"];
const scenario = {
  name: "f40",
  years: [2000, 2010],
  summary: Object.fromEntries(measures.map((name) => [name, spread(name === "meanCatch" ? 100 : 1)])),
  risk: { overfished: 0.1, overfishing: 0.2 },
  series: {},
};

test("each trade-off has the spread of the catch, and the table says which columns are shares", () => {
  const report = mseReport({
    name: "",
    scenarios: [scenario],
    failures: {},
    units: { biomass: "t" },
    hasDiscards: true,
  });
  for (const against of ["SSB", "risk", "its variability"]) {
    const { rows, layers } = titled(report, `Catch against ${against}`).figure;
    const { from, to } = layers.find(({ mark }) => mark === "span");
    expect([rows[0][from], rows[0][to]]).toEqual([50, 200]);
  }
  const { columns, caption } = titled(report, "Performance");
  expect(columns[1]).toBe("Mean landings (t)");
  expect(caption).toMatch(/years overfished and overfishing are shares/);
});
