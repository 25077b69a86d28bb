import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Bench } from "../../src/state/bench.js";

const model = (text) => ({ main: "model.yaml", text: `name: m${text}`, files: {} });

function started(isKept = true) {
  const kept = new Map();
  const bench = new Bench({
    async keep(key, value) {
      if (value === undefined) kept.delete(key);
      else kept.set(key, value);
      return isKept;
    },
  });
  bench.edit(model("first"), "");
  for (const name of "abc") bench.addRun({ stored: {} }, model(name), name);
  return { bench, kept };
}

const ACTS = [
  (bench, k) => bench.edit(model(k), "edit"),
  (bench, k) => bench.edit(model(k), "typing", true),
  (bench, k) => bench.replace(model(k), "open"),
  (bench, k) => bench.selected && bench.amend(bench.selected, "name", `${k}`, "rename"),
  (bench) => bench.selected && bench.remove(bench.selected),
  (bench) => bench.state.drafts[0] && bench.discard(bench.state.drafts[0]),
  (bench) => bench.state.drafts[0] && bench.replace(bench.state.drafts[0].project, "back", bench.state.drafts[0]),
  (bench) => bench.history.undo(),
];

test("any changes are all undone and all redone, in the page and in what is stored", () =>
  forAll(fc.array(fc.nat(ACTS.length - 1), { maxLength: 15 }), (acts) => {
    const { bench, kept } = started();
    const now = () =>
      structuredClone([bench.state.project, bench.state.runs, bench.state.drafts, Object.fromEntries(kept)]);
    const before = now();
    for (const [k, act] of acts.entries()) ACTS[act](bench, k);
    const after = now();
    let steps = 0;
    for (; bench.history.last; steps++) bench.history.undo();
    expect(now()).toEqual(before);
    for (; steps > 0; steps--) bench.history.redo();
    expect(now()).toEqual(after);
  }));

test("only a model that nothing else holds is set aside", () => {
  const { bench } = started();
  bench.replace(model("a"), "");
  bench.replace(model("b"), "");
  expect(bench.state.drafts.map(({ project }) => project)).toEqual([model("first")]);
});

test("an analysis that ends after its run was renamed keeps the name, and after it was deleted brings nothing back", () => {
  const { bench } = started();
  const [first, second] = bench.state.runs;
  bench.amend(first, "name", "base", "");
  bench.remove(second);
  for (const { id } of [first, second]) bench.update(id, { rho: 0.1 });
  expect(bench.state.runs.map(({ name, rho }) => [name, rho])).toEqual([
    ["base", 0.1],
    ["Run 3: c", undefined],
  ]);
});

test("a browser that stores nothing is said to", async () => {
  const { bench } = started(false);
  await new Promise((resolve) => setImmediate(resolve));
  expect(bench.state.notice?.title).toMatch(/will be lost on a reload/);
});
