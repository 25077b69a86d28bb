import { expect, test } from "vitest";
import { replicated, valuesOf } from "../src/index.js";

/** A store as a user would have written one for the first release. */
function ownStore() {
  const rows = new Map();
  let study = "";
  return {
    open(fingerprint) {
      study ||= fingerprint;
      if (study !== fingerprint) throw new Error("another study");
    },
    entries: () => rows,
    add: (id, result) => rows.set(id, result),
  };
}

/** Each result says which release worked it out. */
async function run(release, hooks, store, { shared = { from: 3 }, items = [1, 2, 3, 4], ...options } = {}) {
  const notices = [];
  const task = { name: "dated", prepare: () => () => release, ...hooks };
  const outcomes = await replicated({ task, shared, items }, { store, onNotice: (x) => notices.push(x), ...options });
  return [valuesOf(outcomes).join(""), ...notices];
}

const late = { reason: "late ones were wrong", changes: ({ from }, item) => item >= from };
const even = { reason: "even ones were wrong", changes: (_, item) => item % 2 === 0 };

test("the replicates that a correction changes are run again once, with one notice", async () => {
  const store = ownStore();
  expect(await run("a", {}, store)).toEqual(["aaaa"]);
  expect(await run("b", { corrections: [late] }, store)).toEqual([
    "aabb",
    "2 stored replicates are run again, because late ones were wrong. The other 2 are kept.",
  ]);
  expect(await run("c", { corrections: [late] }, store)).toEqual(["aabb"]);
  expect(await run("d", { corrections: [late, even] }, store)).toEqual([
    "adbd",
    "2 stored replicates are run again, because even ones were wrong. The other 2 are kept.",
  ]);
});

test("a study that missed a release is told of both corrections, and a new one of none", async () => {
  const store = ownStore();
  await run("a", {}, store);
  expect(await run("c", { corrections: [late, even] }, store)).toEqual([
    "accc",
    "3 stored replicates are run again, because even ones were wrong; and because late ones were wrong. The other one is kept.",
  ]);
  expect(await run("c", { corrections: [late, even] }, ownStore())).toEqual(["cccc"]);
});

test("outdated replicates that one run did not reach are not believed by the next", async () => {
  const store = ownStore();
  await run("a", {}, store);
  await run("b", { corrections: [late] }, store, { items: [1, 2, 3] });
  expect(await run("c", { corrections: [late] }, store)).toEqual([
    "aabc",
    "1 stored replicate is run again, because late ones were wrong. The other 3 are kept.",
  ]);
});

test("a study resumes after its shared data have gained a field, unless that is used", async () => {
  const store = ownStore();
  await run("a", {}, store);
  const identity = (shared) => ({ ...shared, lag: shared.lag || undefined });
  expect(await run("b", { identity }, store, { shared: { from: 3, lag: 0 } })).toEqual(["aaaa"]);
  await expect(run("b", { identity }, store, { shared: { from: 3, lag: 1 } })).rejects.toThrow("another study");
});

test("a store hears of the end of a run that is stopped", async () => {
  let ends = 0;
  const store = { ...ownStore(), open: (_, { onEnd }) => onEnd(() => ends++) };
  await expect(run("a", {}, store, { signal: AbortSignal.abort() })).rejects.toThrow();
  expect(ends).toBe(1);
});
