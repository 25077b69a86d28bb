import { Prepared } from "@wham-ts/assessment";
import { keyOf } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test, vi } from "vitest";
import { fit, known, merged, recruiting, simulated, YEARS } from "../../assessment/tests/small-stock.js";
import { blindFit } from "../src/blind-fit.js";

const file = simulated();
const blind = (change, values) => blindFit(resolveModel(merged(file, change)), { values: [...values] }, {}).fit;

const idle = { covariates: known(YEARS.map(() => 0)), ...recruiting({ effects: [{ covariate: "t", lag: 0 }] }) };
const atLimit = { fleets: { f: { ageComposition: { likelihood: "dir-mult", sampleSize: 10 } } } };

test.each([
  ["nothing amiss", {}],
  ["a parameter that nothing informs", idle],
  ["a parameter at a limit", atLimit],
])("with %s, the estimates of the full fit leave no trace at all", (_, change) => {
  const { values } = fit(file, change);
  const moved = [...values].map(([key, x]) => [key, x + 0.01]);
  const found = blind(change, moved);
  expect(found.converged).toBe(true);
  expect(found.values).toEqual(blind(change, values).values);
});

test("they are used if the model's own starts lead nowhere", () => {
  const { values, nll } = fit(file).fit;
  const found = blind({ selectivity: { f: { value: [5.99, 0.001] } } }, values);
  expect(found.converged).toBe(true);
  expectClose(found.nll, nll, 1e-8);
});

const [WIDTH, MIDPOINT] = ["width", "midpoint"].map((parameter) => ({ name: "selectivity.f", at: { parameter } }));
const LABELS = { width: WIDTH, midpoint: MIDPOINT, q: { name: "q" } };
const limit = (parameter) => ({ kind: "limit", parameter });
const model = resolveModel(file);

/** Where each search begins, and what it holds, if the searches end so. At the full fit's estimates the nll is 10. */
function searches(...ends) {
  const begun = [];
  const fixed = Object.values(LABELS).map((label) => ({ key: keyOf(label), label }));
  const nameOf = (key) => Object.keys(LABELS).find((name) => keyOf(LABELS[name]) === key) ?? key;
  vi.spyOn(Prepared.prototype, "unfitted").mockReturnValue({ fit: { nll: 10 } });
  vi.spyOn(Prepared.prototype, "fit").mockImplementation(function ({ start, hold = [] }) {
    const from = start ? [...start.keys()].map(nameOf).join(" ") : "own";
    begun.push(hold.length > 0 ? `${from}, holding ${hold.map(nameOf)}` : from);
    const end = { converged: true, nll: 10, findings: [], fixed, ...ends[begun.length - 1] };
    return { model: this.model, fit: end, values: new Map(fixed.map(({ key }) => [key, 0])) };
  });
  blindFit(model, { values: [["seen", 0]] }, {});
  vi.restoreAllMocks();
  return begun;
}
const failing = (kind) => ({ converged: false, findings: [limit(LABELS.q), { kind }] });

test.each([
  ["an optimum that is a little worse", [{ nll: 11.9 }], ["own"]],
  ["an optimum that is clearly worse", [{ nll: 12.1 }], ["own", "seen"]],
  ["a saddle", [failing("saddle")], ["own", "seen"]],
  ["a ridge, which the withheld data must not settle", [failing("confounded")], ["own", "own"]],
  ["no optimum from either start", [failing("gradient"), failing("gradient")], ["own", "seen", "own"]],
  ["a curve at a limit, from its own start", [{ findings: [limit(WIDTH)] }], ["own"]],
  ["a curve at a limit, from the full fit", [failing("saddle"), { findings: [limit(WIDTH)] }], ["own", "seen", "q"]],
  ["another limit, from the full fit", [failing("saddle"), { findings: [limit(LABELS.q)] }], ["own", "seen"]],
  [
    "a parameter that nothing informs",
    [{ converged: false, findings: [limit(WIDTH), { kind: "uninformed", parameter: LABELS.q }] }],
    ["own", "width midpoint, holding q"],
  ],
])("after %s, the searches begin where they should", (_, ends, expected) => {
  expect(searches(...ends)).toEqual(expected);
});
