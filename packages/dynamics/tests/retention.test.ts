import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fishingDeaths, inTurn, sortedInto } from "../src/index.js";

test("what is caught is landed or discarded, and only the discards that die add to F", () => {
  const [selectivity, retention] = [{ byAge: [0.5, 1] }, { byAge: [0.2, 0.9] }];
  const [landed, discarded, unsorted] = ["landings", "discards", "unsorted"].map(
    (part) => inTurn(selectivity, sortedInto(retention, part)).byAge,
  );
  expectClose([landed, discarded, unsorted], [0.1, 0.9, 0.4, 0.1, 0.5, 1]);
  expectClose(fishingDeaths(landed, discarded, [0.5, 1]).fishing, [0.3, 1]);
});

test("a selection by age and one by length stay separate factors", () => {
  expect(inTurn({ byAge: [0.5, 1] }, { byLength: [0, 1, 1] })).toEqual({ byAge: [0.5, 1], byLength: [0, 1, 1] });
});
