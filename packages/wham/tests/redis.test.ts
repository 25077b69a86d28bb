import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { redis } from "@wham-ts/runner/redis";
import { findProgram, readJson, startWham, succeed, wham } from "@wham-ts/tooling/command";
import { temporaryFolder, testWith } from "@wham-ts/tooling/testing";
import { expect, onTestFinished, test, vi } from "vitest";

const program = findProgram("redis-server");
const withRedis = testWith("redis-server", program);
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });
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

async function startRedis(port) {
  const child = spawn(program, ["--bind", "127.0.0.1", "--port", String(port), "--save", ""]);
  onTestFinished(() => child.kill("SIGKILL"));
  let log = "";
  child.stdout.on("data", (text) => (log += text));
  await until(() => expect(log).toMatch(/Ready to accept/));
  return child;
}

function start(...args) {
  const started = startWham(...args);
  onTestFinished(() => started.child.kill("SIGKILL"));
  return started;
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

test("a Redis that cannot be reached gets one message, without the password", async () => {
  const { status, stderr } = wham(".", "worker", "--redis", `redis://:secret@127.0.0.1:${await freePort()}`);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Redis cannot be reached at 127.0.0.1:\d+ \(ECONNREFUSED\).*\n$/);
  expect(stderr).not.toContain("secret");
});
