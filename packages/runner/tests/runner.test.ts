import { expect, test } from "vitest";
import { failuresOf, replicated, runAll, serve } from "../src/index.js";
import { pool } from "../src/pool.js";

const root = {
  name: "root",
  prepare:
    ({ times }) =>
    (x) => {
      if (x < 0) throw new Error("negative");
      return x === 0 ? Number.NaN : times * Math.sqrt(x);
    },
};
const batchOf = (items) => ({ task: root, shared: { times: 10 }, items, environment: undefined });

/** Its workers answer out of order. */
const workers = pool(
  () => {
    const answer = serve([root], undefined);
    return {
      ask: (request) =>
        new Promise((resolve) => setTimeout(() => resolve(answer(request)), request.item === "4" ? 30 : 1)),
      close() {},
    };
  },
  { size: 3 },
);

test.each([
  ["inline", undefined],
  ["on workers", workers],
])("%s, outcomes keep their order and an item fails alone", async (_, runner) => {
  const counts = [];
  const outcomes = await runAll(batchOf([4, -1, 9, 0]), { runner, onProgress: (done) => counts.push(done) });
  expect(outcomes).toEqual([{ value: 20 }, { error: "negative" }, { value: 30 }, { value: null }]);
  expect(failuresOf(outcomes)).toEqual({ negative: 1 });
  expect(counts).toEqual([0, 1, 2, 3, 4]);
});

test("a study that is stopped resumes with what it lacks", async () => {
  const added = [];
  const store = { open() {}, entries: () => [...added], add: (id, result) => added.push([id, result]) };
  const stop = new AbortController();
  const onProgress = (done) => done === 2 && stop.abort();
  await expect(replicated(batchOf([1, 4, 9, 16]), { store, signal: stop.signal, onProgress })).rejects.toThrow();
  expect(added).toHaveLength(2);
  expect(await replicated(batchOf([1, 4, 9, 16]), { store })).toEqual([10, 20, 30, 40].map((value) => ({ value })));
  expect(added.map(([id]) => id)).toEqual(["1", "4", "9", "16"]);
});

test.each([0, -1, 0.5, Number.NaN])("a pool of %s workers has one, and does every item", async (size) => {
  const answer = serve([root], undefined);
  const runner = pool(() => ({ ask: async (request) => answer(request), close() {} }), { size });
  expect(await runAll(batchOf([1, 4]), { runner })).toEqual([{ value: 10 }, { value: 20 }]);
});
