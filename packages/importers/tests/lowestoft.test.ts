import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitModel } from "../../assessment/src/index.js";
import { data, imported, opened } from "./importing.js";
import { LOWESTOFT } from "./other-programs.js";

test("a Lowestoft folder gives catches in weight, and a survey per unit of effort over its own ages", () => {
  const { fleets, indices } = opened(imported(LOWESTOFT).folder);
  expectClose(fleets[0].totals[0].value, 200 * 0.2 + 400 * 0.6 + 150 * 1.1);
  expect(indices[0].totals[0]).toMatchObject({ year: 2002, value: 80 });
});

testWithSharedData("North Sea cod goes from its Lowestoft folder to a converged state-space fit", () => {
  const names = readdirSync(join(shared, "data", "north-sea-cod"));
  const { result } = fitModel(
    opened(imported(Object.fromEntries(names.map((name) => [name, data("north-sea-cod", name)]))).folder),
  );
  expect(result).toMatchObject({ converged: true, years: [1963, 2015], randomEffects: 52 * 6 });
});
