import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { lengthsByAge, weightsByAge } from "../src/index.js";

const sameYear = (year) => year;

test("sizes by age change along the cohort within the year", () => {
  expectClose(lengthsByAge(() => [10, 20, 26], sameYear).at(0, 0.5), [15, 23, 29]);
  expectClose(weightsByAge(() => [1, 4, 9], sameYear).at(0, 0.5), [2, 6, 13.5]);
});
