import { expect, test } from "vitest";
import { explore } from "../src/index.js";
import { family, MORTALITY } from "./cod.js";

test("with an interim year, the advised catch is labelled with the year that it is for", async () => {
  const interim = Object.fromEntries(
    Object.entries(MORTALITY).map(([name, option]) => [name, { ...option, catchOptions: { interim: "last" } }]),
  );
  const { result, fits } = await explore(family({ choices: { m: interim } }));
  expect(result.measures.find(({ quantity }) => quantity === "advisedCatch").year).toBe(fits[0].model.years[1] + 2);
});
