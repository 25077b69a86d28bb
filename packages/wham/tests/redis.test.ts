import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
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

/** The small stock, a Redis of its own, and the means to start workers and studies on it. */
async function cluster() {
  const [folder, port] = [smallStock(), await freePort()];
  const url = `redis://127.0.0.1:${port}`;
  return {
    folder,
    port,
    url,
    server: await startRedis(port),
    worker: (...flags) => start(folder, "worker", "--redis", url, "--jobs", "1", ...flags),
    study: (file, ...flags) => start(folder, "mse", file, "--out", "new", "--no-report", "--redis", url, ...flags),
  };
}

/** A harvest rule that uses up a ticket for each year, and waits if there is none. So a test sets the pace of the work. */
const GATED_RULE = `
import { existsSync, readdirSync, unlinkSync } from "node:fs";
function tookTicket() {
  try {
    unlinkSync("tickets/" + readdirSync("tickets")[0]);
    return true;
  } catch {}
}
export default { harvestRules: { steady({ catchAt }) {
  while (!existsSync("free") && !tookTicket()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  return catchAt(0.2);
} } };`;
/** Of each replicate of the small stock's study. */
const YEARS = 3;

withRedis(
  "after a lost worker, a lost Redis and a lost coordinator, each replicate is there once, as it is inline",
  async () => {
    const { folder, port, server, worker, study } = await cluster();
    writeFileSync(join(folder, "gated.mjs"), GATED_RULE);
    mkdirSync(join(folder, "tickets"));
    const [count, plugin] = [12, ["--plugin", "gated.mjs"]];
    const flags = ["--replicates", String(count), ...plugin];
    const stored = () =>
      linesOf(folder, "new", "replicates.jsonl")
        .slice(1)
        .map((line) => JSON.stringify(JSON.parse(line).item));
    // Four replicates' worth, since some work may be lost or done twice.
    const progressed = async (stage) => {
      const before = stored().length;
      for (let k = 0; k < 4 * YEARS; k++) writeFileSync(join(folder, "tickets", `${stage}-${k}`), "");
      await until(() => expect(stored().length).toBeGreaterThan(before));
    };
    const doomed = worker(...plugin);
    const coordinator = study("study.yaml", ...flags);
    await until(() => expect(doomed.output()).toMatch(/Started a task/));
    doomed.child.kill("SIGKILL");
    await doomed.ended;
    worker(...plugin);
    await progressed(1);

    server.kill("SIGKILL");
    await until(() => expect(coordinator.output()).toMatch(/was lost/));
    await startRedis(port);
    await until(() => expect(coordinator.output()).toMatch(/is back/));
    await progressed(2);

    coordinator.child.kill("SIGKILL");
    await coordinator.ended;
    expect(stored().length).toBeLessThan(count);
    writeFileSync(join(folder, "free"), "");
    worker(...plugin);
    expect(await study("study.yaml", ...flags).ended).toBe(0);
    expect([stored().length, new Set(stored()).size]).toEqual([count, count]);

    succeed(folder, "mse", "study.yaml", "--out", "inline", "--no-report", "--jobs", "1", ...flags);
    expect(readJson(folder, "new", "result.json")).toEqual(readJson(folder, "inline", "result.json"));
  },
);

withRedis("the task of a worker that is killed goes to another, and a self-test is as it is inline", async () => {
  const { folder, url, worker } = await cluster();
  const selfTest = ["self-test", "fit", "--replicates", "2", "--restart", "--no-report"];
  const doomed = worker();
  const coordinator = start(folder, ...selfTest, "--redis", url);
  await until(() => expect(doomed.output()).toMatch(/Started a task/));
  doomed.child.kill("SIGKILL");
  worker();
  expect(await coordinator.ended).toBe(0);
  const fromRedis = readJson(folder, "fit", "self-test.json");
  expect(fromRedis.converged).toBe(2);
  succeed(folder, ...selfTest, "--jobs", "1");
  expect(readJson(folder, "fit", "self-test.json")).toEqual(fromRedis);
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

/** A cluster with a worker that has started, and a client to look into Redis. */
async function readyCluster(...flags) {
  const { folder, port, worker, study } = await cluster();
  const client = new Redis(port, "127.0.0.1");
  onTestFinished(() => client.disconnect());
  const { output } = worker(...flags);
  await until(() => expect(output()).toMatch(/Waiting for tasks/));
  return { folder, client, study, started: () => output().split("Started a task").length - 1 };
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
    const { folder, client, study, started } = await readyCluster(...plugin);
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
    // After a kill the worker goes on for 5 seconds, which is 9 tasks at most. Twice that allows for late output.
    const most = signal === "SIGINT" ? 1 : started() + 18;
    await until(async () => expect(await client.exists("bull:wham:wait", "bull:wham:active")).toBe(0));
    expect(started()).toBeLessThanOrEqual(most);

    order(150, 0);
    expect(await study("study.yaml", "--restart", ...plugin).ended).toBe(0);
    const catches = linesOf(folder, "new", "replicates.jsonl")
      .slice(1)
      .map((line) => JSON.parse(line).result.catch.at(-1));
    expectClose(catches, [150, 150], 1e-6);
  });

withRedis("a finished study leaves neither data nor results in Redis", async () => {
  const { client, study } = await readyCluster();
  expect(await study("plain.yaml").ended).toBe(0);
  await until(async () => expect((await client.keys("*")).filter((key) => /run:|-\d+$/.test(key))).toEqual([]));
  expect(JSON.stringify(await client.xrange("bull:wham:events", "-", "+"))).not.toMatch(/ssb/);
});

for (const [flags, message] of [
  [["--plugin", "other.mjs"], /has another version of the plugin for harvestRules.steady/],
  [[], /has no plugin for harvestRules.steady/],
])
  withRedis(`a worker with ${flags.length > 0 ? "another" : "no"} plugin is not believed`, async () => {
    const { folder, study } = await readyCluster(...flags);
    const { ended, output } = study("study.yaml", "--plugin", "rule.mjs");
    expect([await ended, output()]).toEqual([1, expect.stringMatching(message)]);
    expect(linesOf(folder, "new", "replicates.jsonl")).toHaveLength(1);
  });

withRedis("a Redis that is out of memory says so, and the study resumes once it has more", async () => {
  const { client, study } = await readyCluster();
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
  const { folder, url, worker } = await cluster();
  const m = Object.fromEntries([0.3, 0.5].map((value) => [value, { stocks: { cod: { naturalMortality: value } } }]));
  const family = { format: 1, model: "model.yaml", choices: { m }, diagnostics: { retro: 1 }, ensemble: "aic" };
  writeFileSync(join(folder, "family.yaml"), JSON.stringify(family));
  const { output } = worker();
  const explore = (out, ...flags) => ["explore", "family.yaml", "--out", out, "--no-report", ...flags];
  expect(await start(folder, ...explore("queued", "--redis", url)).ended).toBe(0);
  succeed(folder, ...explore("inline", "--jobs", "1"));
  await until(() => expect(output()).toMatch(/Started a task: family/));
  expect(readJson(folder, "queued", "family.json")).toEqual(readJson(folder, "inline", "family.json"));
});
