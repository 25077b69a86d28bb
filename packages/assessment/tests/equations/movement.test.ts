import { evaluate } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { modelFunction } from "../../src/population.js";
import { fitOf, fitted } from "../examples.js";
import { cod, fileWith } from "../two-regions.js";

describe("two stocks", () => {
  const apart = {
    "stocks.north.movement": undefined,
    "selectivity.fishery": [3, 1],
    "selectivity.survey": [2, 1],
    referencePoints: undefined,
    projections: undefined,
  };
  const alone = (name, other) => ({
    ...apart,
    regions: [name],
    [`stocks.${other}`]: undefined,
    [`fleets.${other}`]: undefined,
    [`indices.${other}`]: undefined,
  });

  test("that never meet fit as each does alone", () => {
    const [both, north, south] = [apart, alone("north", "south"), alone("south", "north")].map(
      (changes) => fitted("regions", changes).result,
    );
    expectClose(both.nll, north.nll + south.nll, 1e-9);
    expectClose(both.stocks.south.ssb.value, south.ssb.value, 1e-5);
    expectClose(both.stocks.north.ssb.logSe, north.ssb.logSe, 1e-3, 0);
  });

  test("move simultaneously with integrated deviations", () => {
    const moves = {
      southward: {
        from: "north",
        to: "south",
        seasons: [1],
        value: 1,
        prior: { sd: 0.5 },
        deviations: { year: "iid", sd: 0.2 },
      },
      homeward: { from: "south", to: "north", seasons: [3], value: 20, estimate: false },
    };
    const { result } = fitted("regions", {
      "stocks.north.movement": { timing: "simultaneous", moves },
      "stocks.north.presence": { south: [2, 3, 4, 5, 6] },
    });
    expect(result.converged).toBe(true);
    expect(result.randomEffects).toBe(fitOf("regions").result.randomEffects + 30);
  });
});

test("a plugin's form is given its moves and each of its own parameters", () => {
  const given = [];
  const declared = { link: "log", start: 1 };
  const own = {
    timing: "simultaneous",
    parameters: { a: declared, b: declared },
    move: declared,
    matrix(setting) {
      given.push([...setting.moves.map(({ linked }) => Math.exp(linked)), setting.parameters.a, setting.parameters.b]);
      return [
        [0, 0.1],
        [0.1, 0],
      ];
    },
  };
  const options = { plugins: [{ movement: { own } }] };
  const file = fileWith(cod({ movement: { form: "own", a: 2, b: 3 } }));
  const model = resolveModel(file, options);
  evaluate(modelFunction(model, { ...options, observations: false }));
  expectClose(given.slice(-2), [
    [0.3, 2, 3],
    [0.2, 2, 3],
  ]);
});
