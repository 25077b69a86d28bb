import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { redis } from "@wham-ts/runner/redis";
import { findProgram, readJson, succeed, wham } from "@wham-ts/tooling/command";
import { expectClose, temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { Redis } from "ioredis";
import { expect, onTestFinished, test } from "vitest";
import { contentsOf, linesOf, refusal, smallStock, start, until } from "./small-stock.js";

const program = findProgram("redis-server");
const withRedis = testWith("redis-server", program);
const selfTest = (replicates, ...flags) => [
  "self-test",
  "fit",
  "--replicates",
  String(replicates),
  "--no-report",
  ...flags,
];

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startRedis(port, ...settings) {
  const child = spawn(program, ["--bind", "127.0.0.1", "--port", String(port), "--save", "", ...settings]);
  onTestFinished(() => child.kill("SIGKILL"));
  let log = "";
  child.stdout.on("data", (text) => (log += text));
  await until(() => expect(log).toMatch(/Ready to accept/));
  return child;
}

async function cluster() {
  const [folder, port] = [temporaryFolder(), await freePort()];
  succeed(folder, "example", "basic", "--out", ".");
  succeed(folder, "fit", "model.yaml", "--out", "fit", "--no-report");
  const url = `redis://127.0.0.1:${port}`;
  return {
    folder,
    port,
    url,
    server: await startRedis(port),
    worker: () => start(folder, "worker", "--redis", url, "--jobs", "1"),
  };
}

withRedis(
  "after a lost worker, a lost Redis and a lost coordinator, each replicate is there once, as it is inline",
  async () => {
    const { folder, port, url, server, worker } = await cluster();
    const count = 24;
    const stored = () => {
      const [name] = JSON.stringify(readJson(folder, "fit", "wham-files.json")).match(/self-test-\w+\.jsonl/);
      return readFileSync(join(folder, "fit", name), "utf8")
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => JSON.stringify(JSON.parse(line).item));
    };
    const progressed = async () => {
      const before = stored().length;
      await until(() => expect(stored().length).toBeGreaterThan(before));
    };
    const [doomed] = [worker(), worker()];
    const coordinator = start(folder, ...selfTest(count, "--redis", url));
    await until(() => expect(doomed.output()).toMatch(/Started a task/));
    doomed.child.kill("SIGKILL");
    await progressed();

    server.kill("SIGKILL");
    await until(() => expect(coordinator.output()).toMatch(/was lost/));
    await startRedis(port);
    await until(() => expect(coordinator.output()).toMatch(/is back/));
    await progressed();

    coordinator.child.kill("SIGKILL");
    await coordinator.ended;
    expect(stored().length).toBeLessThan(count);
    worker();
    expect(await start(folder, ...selfTest(count, "--redis", url)).ended).toBe(0);
    expect([stored().length, new Set(stored()).size]).toEqual([count, count]);

    const fromRedis = readJson(folder, "fit", "self-test.json");
    succeed(folder, ...selfTest(count, "--jobs", "1", "--restart"));
    expect(readJson(folder, "fit", "self-test.json")).toEqual(fromRedis);
  },
);

withRedis("the task of a worker that is killed goes to another", async () => {
  const { folder, url, worker } = await cluster();
  const doomed = worker();
  const coordinator = start(folder, ...selfTest(2, "--redis", url));
  await until(() => expect(doomed.output()).toMatch(/Started a task/));
  doomed.child.kill("SIGKILL");
  worker();
  expect(await coordinator.ended).toBe(0);
  expect(readJson(folder, "fit", "self-test.json").converged).toBe(2);
});

withRedis("a worker refuses the task of another version", async () => {
  const { url, worker } = await cluster();
  worker();
  const run = redis({ url, version: "0.0.0" }).run(
    { task: { name: "peel" }, shared: {}, items: [1] },
    { onOutcome() {} },
  );
  await expect(run).rejects.toThrow(/refused a task of version 0.0.0/);
});

/** With the small stock, a client to look into Redis, and a worker that has started. */
async function smallCluster(...flags) {
  const [folder, port] = [smallStock(), await freePort()];
  await startRedis(port);
  const [url, client] = [`redis://127.0.0.1:${port}`, new Redis(port, "127.0.0.1")];
  onTestFinished(() => client.disconnect());
  const worker = start(folder, "worker", "--redis", url, "--jobs", "1", ...flags);
  await until(() => expect(worker.output()).toMatch(/Waiting for tasks/));
  const study = (file, ...more) => start(folder, "mse", file, "--out", "new", "--no-report", "--redis", url, ...more);
  return { folder, client, study, started: () => worker.output().split("Started a task").length - 1 };
}

/** A harvest rule that takes its time, and draws a catch that shows which run it came from. */
const SLOW_RULE = `
import { readFileSync } from "node:fs";
export default { harvestRules: { steady() {
  const [amount, ms] = JSON.parse(readFileSync("orders", "utf8"));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  return amount;
} } };`;

for (const signal of ["SIGINT", "SIGKILL"])
  withRedis(`after ${signal} the workers leave the queue, and a restart takes none of its results`, async () => {
    const plugin = ["--plugin", join(temporaryFolder(), "slow.mjs")];
    writeFileSync(plugin[1], SLOW_RULE);
    const { folder, client, study, started } = await smallCluster(...plugin);
    const order = (amount, ms) => {
      writeFileSync(join(folder, "next"), JSON.stringify([amount, ms]));
      renameSync(join(folder, "next"), join(folder, "orders"));
    };
    // After Ctrl-C even the task in hand is given up, so this one need never end.
    order(100, signal === "SIGINT" ? 1e6 : 200);
    const first = study("study.yaml", "--replicates", "200", ...plugin);
    await until(() => expect(started()).toBeGreaterThan(0));
    first.child.kill(signal);
    await first.ended;
    expect(first.child.signalCode).toBe(signal);
    await until(async () => expect(await client.exists("bull:wham:wait", "bull:wham:active")).toBe(0));
    expect(started()).toBeLessThan(signal === "SIGINT" ? 2 : 20);

    order(150, 0);
    expect(await study("study.yaml", "--restart", ...plugin).ended).toBe(0);
    const catches = linesOf(folder, "new", "replicates.jsonl")
      .slice(1)
      .map((line) => JSON.parse(line).result.catch.at(-1));
    expectClose(catches, [150, 150], 1e-6);
  });

withRedis("a finished study leaves neither data nor results in Redis", async () => {
  const { client, study } = await smallCluster();
  expect(await study("plain.yaml").ended).toBe(0);
  await until(async () => expect((await client.keys("*")).filter((key) => /run:|-\d+$/.test(key))).toEqual([]));
  expect(JSON.stringify(await client.xrange("bull:wham:events", "-", "+"))).not.toMatch(/ssb/);
});

for (const [flags, message] of [
  [["--plugin", "other.mjs"], /has another version of the plugin for harvestRules.steady/],
  [[], /has no plugin for harvestRules.steady/],
])
  withRedis(`a worker with ${flags.length > 0 ? "another" : "no"} plugin is not believed`, async () => {
    const { folder, study } = await smallCluster(...flags);
    const { ended, output } = study("study.yaml", "--plugin", "rule.mjs");
    expect([await ended, output()]).toEqual([1, expect.stringMatching(message)]);
    expect(linesOf(folder, "new", "replicates.jsonl")).toHaveLength(1);
  });

withRedis("a Redis that is out of memory says so, and the study resumes once it has more", async () => {
  const { client, study } = await smallCluster();
  await client.config("SET", "maxmemory", 1000);
  const { ended, output } = study("plain.yaml");
  expect([await ended, output()]).toEqual([
    1,
    expect.stringMatching(/^Redis at \S+ is out of memory. Raise its maxmemory/m),
  ]);
  await client.config("SET", "maxmemory", 0);
  expect(await study("plain.yaml").ended).toBe(0);
});

withRedis("a % in a password works as it is or escaped, and other signs are explained", async () => {
  const port = await freePort();
  await startRedis(port, "--requirepass", "50%off");
  const run = (password) =>
    redis({ url: `redis://:${password}@127.0.0.1:${port}`, version: "" }).run(
      { task: {}, items: [] },
      { onOutcome() {} },
    );
  for (const password of ["50%off", "50%25off"]) await expect(run(password)).resolves.toBeUndefined();
  await expect(run("50%41")).rejects.toThrow(/WRONGPASS.*as %25/);
  for (const password of ["a/b", "a#b", "a?b"]) await expect(run(password)).rejects.toThrow(/write \/ as %2F/);
});

test("without Redis, neither a refit nor a restart touches what is stored", async () => {
  const folder = smallStock();
  const [before, url] = [contentsOf(folder), `redis://127.0.0.1:${await freePort()}`];
  for (const command of ["fit other.yaml --out fit --retro 2", "mse plain.yaml --out plain --restart"])
    expect(wham(folder, ...command.split(" "), "--redis", url)).toMatchObject(refusal(/cannot be reached/));
  expect(contentsOf(folder)).toEqual(before);
});

test("a Redis that cannot be reached gets one message, without the password", async () => {
  const { status, stderr } = wham(".", "worker", "--redis", `redis://:secret@127.0.0.1:${await freePort()}`);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Redis cannot be reached at 127.0.0.1:\d+ \(ECONNREFUSED\).*\n$/);
  expect(stderr).not.toContain("secret");
});

withRedis("a family's fits, peels and ensemble are the same from a worker as inline", async () => {
  const [folder, port] = [smallStock(), await freePort()];
  const url = `redis://127.0.0.1:${port}`;
  const m = Object.fromEntries([0.3, 0.5].map((value) => [value, { stocks: { cod: { naturalMortality: value } } }]));
  const family = { format: 1, model: "model.yaml", choices: { m }, diagnostics: { retro: 1 }, ensemble: "aic" };
  writeFileSync(join(folder, "family.yaml"), JSON.stringify(family));
  await startRedis(port);
  const worker = start(folder, "worker", "--redis", url, "--jobs", "1");
  const explore = (out, ...flags) => ["explore", "family.yaml", "--out", out, "--no-report", ...flags];
  expect(await start(folder, ...explore("queued", "--redis", url)).ended).toBe(0);
  succeed(folder, ...explore("inline", "--jobs", "1"));
  expect(worker.output()).toMatch(/Started a task: family/);
  expect(readJson(folder, "queued", "family.json")).toEqual(readJson(folder, "inline", "family.json"));
});
