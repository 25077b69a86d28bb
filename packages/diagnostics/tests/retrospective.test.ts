import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, fitted } from "../../assessment/tests/examples.js";
import { agesIn, fit, simulated, YEARS } from "../../assessment/tests/small-stock.js";
import { retrospective } from "../src/index.js";
import { mohnsRho } from "../src/retrospective.js";

test("Mohn's ρ is the mean relative difference, leaving out gaps", () => {
  expectClose(
    mohnsRho([
      [110, 100],
      [45, 50],
      [26, 20],
      [null, 5],
    ]),
    (0.1 - 0.1 + 0.3) / 3,
  );
  expect(
    mohnsRho([
      [3, 0],
      [undefined, 2],
    ]),
  ).toBeNull();
});

test.each(["basic", "regions", "growth"])("a peel of %s is the fit of the model cut short", async (name) => {
  const { result } = fitOf(name);
  const {
    peels: [peel],
    mohnsRho: rho,
  } = await retrospective(fitOf(name), { peels: 1 });
  const short = fitted(name, { years: [result.years[0], result.years[1] - 1] }).result;
  expectClose(peel.nll, short.nll, 1e-8);
  expectClose(rho.ssb, short.ssb.value.at(-1) / result.ssb.value.at(-2) - 1, 1e-4);
});

test("a peel that fails is named, and the others stand", async () => {
  const runner = {
    run: async ({ task, shared, items }, { onOutcome }) =>
      items.forEach(
        (item, k) => void onOutcome(k, k === 0 ? { error: "lost" } : { value: task.prepare(shared, {})(item) }),
      ),
  };
  const found = await retrospective(fitOf("basic"), { peels: 2, runner });
  expect(found.peels).toMatchObject([
    { lastYear: 2023, failure: "lost" },
    { lastYear: 2022, converged: true },
  ]);
  expect(found.unconverged).toEqual([2023]);
});

test("the forecast ρ of each horizon sets that year of a peel's projection against the full fit", async () => {
  const file = simulated();
  const full = fit(file);
  const { forecastRho } = await retrospective(full, { peels: 3 });
  const errors = [2023, 2022, 2021].map((last) => {
    const kept = last - 1994;
    const shorter = (source) => ({ ageComposition: { data: source.ageComposition.data.slice(0, kept) } });
    const fishing = file.fleets.f.catch.value.slice(kept).map((amount) => ({ catch: amount }));
    const { ssb, fbar } = fit(file, {
      years: [1995, last],
      fleets: { f: { ...shorter(file.fleets.f), fishingMortality: null } },
      indices: { i: shorter(file.indices.i) },
      projections: { p: { fishing } },
    }).result.projections.p;
    const error = (series, name) => series.value.map((value, k) => value / full.result[name].value[kept + k] - 1);
    return { ssb: error(ssb, "ssb"), fbar: error(fbar, "fbar") };
  });
  for (const name of ["ssb", "fbar"])
    expectClose(
      forecastRho.map((rho) => rho[name]),
      [0, 1, 2].map((k) => average(errors.flatMap((each) => each[name][k] ?? []))),
      1e-5,
    );
});

test("a peel's forecast takes the reported catches, so a known multiplier leaves its ρ alone", async () => {
  const file = simulated();
  const rho = async (catchMultiplier) =>
    (await retrospective(fit(file, { fleets: { f: { catchMultiplier } } }), { peels: 2 })).forecastRho[0].fbar;
  expectClose(await rho(2), await rho(1), 1e-4);
});

test("each stock, region and age has its own ρ, from the peel's last year", async () => {
  const { result } = fitOf("regions");
  const { mohnsRho: rho, peels } = await retrospective(fitOf("regions"), { peels: 1 });
  const [{ stocks, regions, numbersAtAge, recruitment }] = peels;
  const { north, south } = result.stocks;
  for (const [name, stock] of Object.entries(result.stocks))
    expect(Object.keys(numbersAtAge[name])).toEqual(Object.keys(stock.numbersAtAge));
  expectClose(
    [rho.stocks.south.ssb, rho.regions.south.fbar, rho.numbersAtAge.north.north[2], rho.recruitment].map(
      (each) => each + 1,
    ),
    [
      stocks.south.ssb.at(-1) / south.ssb.value.at(-2),
      regions.south.fbar.at(-1) / result.regions.south.fbar.value.at(-2),
      numbersAtAge.north.north.at(-1)[2] / north.numbersAtAge.north.at(-2)[2],
      recruitment.at(-1) / (north.recruitment.value.at(-2) + south.recruitment.value.at(-2)),
    ],
  );
});

test.each([0, 1.5, 38])("%d peels of 40 years are refused", async (peels) => {
  await expect(retrospective(fitOf("basic"), { peels })).rejects.toThrow(/can lose only 1 to 37/);
});

test("a forecast takes no catch in a year of closure, and keeps the last F where the catch is unknown", async () => {
  const year = YEARS.filter((each) => each !== 2023 && each !== 2024);
  const file = simulated({
    fleets: {
      f: {
        closed: [[2023, 2023]],
        fishingMortality: { value: 0.3, deviations: { year: "iid", sd: 0.2 } },
        catch: { year },
        ageComposition: agesIn(year),
      },
    },
  });
  const { peels } = await retrospective(fit(file), { peels: 2 });
  const { fbar, forecast } = peels[1];
  expectClose(forecast.fbar, [0, fbar.at(-1)]);
});
