import { filesIn } from "@wham-ts/model";
import { expect, test } from "vitest";
import { loadModel } from "../src/index.js";
import { asap3 } from "./other-programs.js";

const files = filesIn({
  "old/cod.dat": asap3(),
  "other/cod.dat": "not this one",
  "old/base.yaml": "format: 1\nasap3: cod.dat\nstocks: { cod: { recruitment: { model: mean } } }",
});
const load = (content) => loadModel({ name: "model.yaml", content }, { files });

test("a base may rest on an ASAP3 file, which lies beside it", () => {
  const { origin, ...own } = load("extends: old/base.yaml\nstocks: { cod: { naturalMortality: 0.3 } }");
  const { origin: _, ...whole } = load(
    "format: 1\nasap3: old/cod.dat\nstocks: { cod: { recruitment: { model: mean }, naturalMortality: 0.3 } }",
  );
  expect(own).toEqual(whole);
  expect(own.warnings.map(({ file }) => file)).toContain("old/cod.dat");
  expect(() => load("extends: old/base.yaml\n\nstocks: { cod: { maturity: [1] } }")).toThrow(
    "model.yaml:3: stocks.cod.maturity",
  );
});
