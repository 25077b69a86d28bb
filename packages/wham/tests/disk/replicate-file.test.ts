import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { replicated, valuesOf } from "@wham-ts/runner";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { replicateFile } from "../../src/disk/replicate-file.js";
import { contentsOf, linesOf } from "../small-stock.js";

const run = async (value, store, { items = [1, 2, 3], corrections, shared = null, ...options } = {}) =>
  valuesOf(
    await replicated(
      { task: { name: "a", prepare: () => () => value, corrections }, shared, items },
      { store, ...options },
    ),
  );

test("corrected replicates take the place of the old in the file", async () => {
  const path = join(temporaryFolder(), "a.jsonl");
  const corrections = [{ reason: "it was wrong", changes: (_, item) => item === 2 }];
  await run("old", replicateFile(path));
  appendFileSync(path, '{"item":4,"res');
  expect(await run("new", replicateFile(path), { corrections })).toEqual(["old", "new", "old"]);
  expect(await run("newer", replicateFile(path), { corrections })).toEqual(["old", "new", "old"]);
  expect(linesOf(path).slice(1)).toEqual([
    '{"item":1,"result":"old"}',
    '{"item":2,"revision":1,"result":"new"}',
    '{"item":3,"result":"old"}',
  ]);
});

test("a file from which Notepad has cut a line resumes, and one without its first line says so", async () => {
  const path = join(temporaryFolder(), "a.jsonl");
  await run("old", replicateFile(path));
  const lines = linesOf(path).with(2, "");
  writeFileSync(path, `\ufeff${lines.join("\r\n")}\r\n\r\n`);
  expect(await run("new", replicateFile(path))).toEqual(["old", "new", "old"]);
  writeFileSync(path, `${lines.slice(1).join("\n")}\n`);
  await expect(run("new", replicateFile(path))).rejects.toThrow(/does not start with the line that names its study/);
});

test("a restart that fails before its first replicate has dropped nothing", async () => {
  const folder = temporaryFolder();
  const store = (options) => replicateFile(join(folder, "a.jsonl"), options);
  await run("old", store());
  const before = contentsOf(folder);
  const runner = { run: () => Promise.reject(new Error("no queue")) };
  await expect(run("new", store({ restart: true }), { runner })).rejects.toThrow("no queue");
  expect(contentsOf(folder)).toEqual(before);
  expect(await run("new", store({ restart: true }), { shared: 2 })).toEqual(["new", "new", "new"]);
});

test("a file takes one study at a time, and its neighbours are free", async () => {
  const folder = temporaryFolder();
  const runs = ["a", "a", "b"].map((name, k) => run(k, replicateFile(join(folder, name), { restart: true })));
  expect((await Promise.allSettled(runs)).map(({ value, reason }) => value ?? reason.message)).toEqual([
    [0, 0, 0],
    expect.stringMatching(/is being changed by another run/),
    [2, 2, 2],
  ]);
  expect(Object.keys(contentsOf(folder))).toEqual(["a", "b"]);
});

test("a store that is used by hand works, and does not add to a file that has been restarted", () => {
  const path = join(temporaryFolder(), "a.jsonl");
  const [first, second] = [replicateFile(path), replicateFile(path, { restart: true })];
  first.open("one");
  first.add("1", "x");
  expect([...first.entries()]).toEqual([["1", "x"]]);
  second.open("two");
  expect(() => first.add("2", "y")).toThrow(/was replaced while this study ran/);
  expect([...second.entries()]).toEqual([]);
});
