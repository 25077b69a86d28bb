import { succeed, wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { fit, withExample } from "../in-folder.js";
import { edit, refusal, smallStock } from "../small-stock.js";

test("simulated data sets can be fitted", () => {
  const folder = withExample("growth");
  fit(folder, "--no-report");
  succeed(folder, "simulate", "fit", "--out", "data");
  expect(succeed(folder, "fit", "data/replicate-1/model.yaml", "--out", "again", "--no-report")).toMatch(/^Converged/m);
});

test("a truth that did not converge is warned of, in data sets and in a study", () => {
  const folder = smallStock();
  fit(folder, "--no-fit", "--no-report");
  edit(folder, "plain.yaml", "model: model.yaml", "fit: fit");
  for (const command of ["simulate fit --out data", "mse plain.yaml --out new --no-report"])
    expect(wham(folder, ...command.split(" ")).stderr).toMatch(/^Warning: fit: this fit did not converge/);
});

test("options that the chosen kind of simulation does not use are named, and so is a missing fit", () => {
  const folder = smallStock();
  const { stderr } = wham(folder, ..."simulate fit --projections --replicates 2 --no-report --out data".split(" "));
  expect(stderr.match(/--\w+ has no effect/g)).toEqual(["--out has no effect"]);
  expect(wham(folder, "simulate", "fot")).toMatchObject(refusal(/^fot: does not exist/));
});
