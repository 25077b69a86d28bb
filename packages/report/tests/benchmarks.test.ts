// Given reference points, other thresholds, interim years and Mohn's ρ, as the report and the terminal show them.
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { catchOptionTable } from "../src/catch-options.js";
import { fitReport, summary, tables } from "../src/index.js";
import { record, titled } from "./records.js";

// The last SSB is 86,500, the last Fbar 0.153, and SSB40% 95,900.
const advised = (advice) => record(fitOf("stock").withAdvice(advice));
const ruled = (report, title) =>
  titled(report, title).figure.layers.flatMap(({ mark, text, at }) => (mark === "horizontal" ? [[text, at]] : []));
const zoneOf = (report, title) => titled(report, title).figure.layers[0];

const given = { ssbLimit: 90000, ssbTarget: 120000, fbarTarget: 0.1, fbarLimit: 0.2 };
const council = advised({
  referencePoints: { given },
  catchOptions: { interim: { catch: 15000 }, fbar: [0.19], mohnsRho: 0.25 },
});

test("given points lead the sheet, the figures and the risks, and their limits decide", () => {
  const report = fitReport(council);
  const [{ title, lines }] = report.sections[0].items;
  expect(title).toBe("In 2024 the stock was overfished, and overfishing was not occurring");
  expect(lines[0]).toMatch(
    /^SSB was 86,500 t, below the SSB limit, which is 90,000 t. The chance of being overfished is 6\d%/,
  );
  expect(lines[2]).toContain("Against F40%, the stock was not overfished");
  expect(ruled(report, "Spawning biomass")).toEqual([
    ["SSB limit", 90000],
    ["SSB target", 120000],
  ]);
  expect(ruled(report, "Fishing mortality")).toEqual([
    ["Fbar target", 0.1],
    ["Fbar limit", 0.2],
  ]);
  expect(zoneOf(report, "Status against the given points")).toMatchObject({ x: [0.75, null], y: [null, 2] });
  const { columns, rows, caption } = titled(report, "Catch options");
  const [option] = council.result.catchOptions;
  expect(rows[0][columns.indexOf("Overfishing")]).toBe(`${Math.round(100 * option.given.overfishing)}%`);
  expect(caption).toMatch(/an Fbar above the Fbar limit in 2026.*an SSB below the SSB limit in 2027.*Mohn's ρ of 0.25/);
  expect(titled(report, "Assumptions for the interim").rows).toMatchObject([{ 0: "2025", 1: "15,000" }]);
});

test("the terminal and the CSV files have them too", () => {
  expect(summary(council)).toMatch(
    /Status against the given points\n.*SSB limit \(t\) +90,000 +86,500 .*below it.*interim.*Mohn's ρ of 0.25/s,
  );
  const files = tables(council);
  expect(files["given-points.csv"]).toContain(`ssbLimit,90000,2024,${council.result.givenStatus.chances.ssbLimit[39]}`);
  expect(files["status.csv"]).toMatch(/\ngiven,2024,total,all,0.72/);
  expect(files["interim.csv"]).toMatch(/\ncatch,2025,1(5000|4999.9)/);
  expect(files["catch-options.csv"]).toMatch(/givenOverfishing.*mohnsRho\n.*,0.25\n/);
});

test("what the given points leave open is not judged by them", () => {
  const opening = (points) => fitReport(advised({ referencePoints: { given: points } })).sections[0].items[0].title;
  expect(opening({ fbarTarget: 0.1 })).toBe("In 2024 overfishing was occurring");
  expect(opening({ ssbTrigger: 1e6 })).toBe("In 2024 the stock was not overfished, and overfishing was not occurring");
});

test("another share of the target moves the words, the line and the zones", () => {
  const report = fitReport(advised({ referencePoints: { overfishedBelow: 0.95 } }));
  expect(report.sections[0].items[0].title).toMatch(/the stock was overfished/);
  const [[, target], [text, threshold]] = ruled(report, "Spawning biomass");
  expect([text, threshold / target]).toEqual(["95% of SSB40%", expect.closeTo(0.95, 12)]);
  expect(zoneOf(report, "Status against F40%").x).toEqual([0.95, null]);
  expect(JSON.stringify(report)).not.toMatch(/½|half of (its )?SSB/);
});

test("a simulated chance of overfishing takes the place of the other, or stands beside that against given points", () => {
  const option = {
    option: "pStar 0.4",
    year: 2025,
    spr: { overfishing: 0.35, simulatedOverfishing: 0.4 },
    given: { overfishing: 0.1 },
  };
  const risks = (points) => {
    const [heading, row] = catchOptionTable({ referencePoints: { percentSpr: 40, given: points } }, [option]);
    return heading.flatMap((name, c) => (name.startsWith("Overfishing") ? [`${name} ${row[c]}`] : []));
  };
  expect(risks()).toEqual(["Overfishing 40%"]);
  expect(risks({ fbarLimit: 1 })).toEqual(["Overfishing 10%", "Overfishing against F40% 40%"]);
});

test("SSB and F over 1 + ρ are on the sheet, the figures and the Kobe plot", () => {
  const fit = record(fitOf("stock"));
  const own = { ssb: 0.5, fbar: -0.05, recruitment: 0 };
  const numbersAtAge = { groundfish: { groundfish: Array(8).fill(null) } };
  const mohnsRho = { ...own, stocks: { groundfish: own }, regions: { groundfish: own }, numbersAtAge };
  const result = { ...fit.result, retrospective: { peels: [], unconverged: [], forecastRho: [], mohnsRho } };
  const report = fitReport({ ...fit, result });
  expect(report.sections[0].items[0]).toMatchObject({
    tone: "caution",
    lines: expect.arrayContaining([expect.stringContaining("SSB is 57,700, outside")]),
  });
  expect(titled(report, "Adjusted for Mohn's ρ").rows.map((row) => row.slice(3))).toEqual([
    ["57,700", "outside the interval"],
    ["0.161", "within the interval"],
  ]);
  expect(titled(report, "Spawning biomass").figure.rows[39].adjusted).toBeCloseTo(result.ssb.value[39] / 1.5, 6);
  expect(
    titled(report, "Status against F40%").figure.rows.find(({ part }) => part === "adjusted").ssbRatio,
  ).toBeCloseTo(result.status.spr.ssbRatio.value / 1.5, 10);
  expect(summary({ ...fit, result })).toMatch(/Adjusted for Mohn's ρ.*57,700 +outside/s);
});

test("a profile over values names the points that failed, in the report and in its file", () => {
  const fit = record(fitOf("stock"));
  const { ssb, fbar, nll, status } = fit.result;
  const points = [
    {
      value: 0.2,
      converged: true,
      nll: nll + 2,
      ssb,
      fbar,
      status: { spr: { ssbRatio: status.spr.ssbRatio, overfished: 0.3 } },
    },
    { value: 9, converged: false, failure: "no mode" },
  ];
  const analyses = { valueProfiles: { M: { isMultiplier: false, fitted: { value: 0.2, nll }, points, failed: [9] } } };
  const report = fitReport({ ...fit, analyses });
  expect(titled(report, "Some values of M have no answer, and are left out").lines).toEqual(["9 failed: no mode"]);
  expect(titled(report, "Profile over values of M").rows).toEqual([
    ["0.2", "2.00", ssb.value[39], fbar.value[39], status.spr.ssbRatio.value, undefined, "30%", "–"],
  ]);
  expect(tables({ ...fit, analyses })["value-profiles.csv"]).toMatch(
    /\nM,0.2,false,true,.*,spr,.*\nM,9,false,false,.*no mode\n$/,
  );
});

test("the sheet says that the stock is below its trigger, and what a P* with a CV is about", () => {
  const report = fitReport(
    advised({
      referencePoints: { given: { ssbLimit: 4e4, ssbTrigger: 1e5 } },
      catchOptions: { pStar: [0.4], cv: 0.6 },
    }),
  );
  expect(report.sections[0].items[0]).toMatchObject({
    tone: "caution",
    lines: expect.arrayContaining(["SSB was below the SSB trigger, which is 100,000 t."]),
  });
  expect(titled(report, "Catch options").caption).toContain("P* buffers the catch at F40% by an agreed CV of 0.6");
});
