import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, fitted } from "../../assessment/tests/examples.js";
import { fit, simulated } from "../../assessment/tests/small-stock.js";
import { compare } from "../src/index.js";

test("AIC is compared only on the same observations", () => {
  const named = (name, { model: own, result }) => ({ name, model: own, result });
  const [base, fewer] = [
    named("base", fitOf("basic")),
    named("fewer", fitted("basic", { "indices.autumn": undefined })),
  ];
  const plain = named("plain", fitted("basic", { "stocks.groundfish.survival": undefined }));
  expectClose(
    compare([base, plain]).rows.find(({ name }) => name === "plain").deltaAic,
    plain.result.aic - base.result.aic,
  );
  expect(compare([base, fewer]).withheld).toMatch(/indices.autumn/);
});

test("AIC is withheld between models whose penalties differ", () => {
  const file = simulated();
  const deviations = { year: "iid", parameter: "iid", sd: 0.01, treatment: "penalized" };
  const candidates = [{}, { selectivity: { f: { deviations } } }].map((change, k) => {
    const { model: own, result } = fit(file, change);
    return { name: `m${k}`, model: own, result };
  });
  expect(compare(candidates).withheld).toMatch(/penal/);
});
