import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readJson, root, succeed, wham } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, onTestFinished, test } from "vitest";
import { readFit, writeFit } from "../../src/disk/fits.js";
import { lock } from "../../src/disk/lock.js";
import { linesOf, refusal, smallStock, start, until } from "../small-stock.js";
import { heldStudy } from "./mishaps.js";

const onLinux = test.runIf(process.platform === "linux");
const LOCKED = /is being changed by another run \(process \d+ on .*\)/;
const locksIn = (...path) => readdirSync(join(...path)).filter((name) => name.includes(".wham-lock-"));
const refit = ["fit", "other.yaml", "--out", "fit", "--no-report"];

const selfTest = (folder) => heldStudy(folder, ..."self-test fit --replicates 5 --jobs 1 --no-report".split(" "));

test("while a self-test runs, its fit can be read but not changed; once it is killed, its lock is no obstacle", async () => {
  const folder = smallStock();
  const { child, ended } = await selfTest(folder);
  expect(wham(folder, ...refit)).toMatchObject(refusal(LOCKED));
  expect(wham(folder, "jitter", "fit")).toMatchObject(refusal(LOCKED));
  await expect(writeFit(join(folder, "fit"), readFit(join(folder, "fit")))).rejects.toThrow(LOCKED);
  expect(succeed(folder, "report", "fit", "--figures", "figures")).toMatch(/Wrote \d+ figures/);
  child.kill("SIGKILL");
  await ended;
  expect(locksIn(folder, "fit")).not.toEqual([]);
  succeed(folder, ...refit);
  expect(readdirSync(join(folder, "fit")).filter((name) => name.startsWith(".wham"))).toEqual([]);
});

test("--restart beside a running study is refused, and Ctrl-C ends that at once", async () => {
  const folder = smallStock();
  // It is left computing, to show that Ctrl-C need not wait. It has far too many replicates to finish.
  const { child, ended } = start(
    folder,
    ..."mse plain.yaml --out new --replicates 100000 --jobs 1 --no-report".split(" "),
  );
  await until(() => expect(linesOf(folder, "new", "replicates.jsonl").length).toBeGreaterThan(4));
  const [header] = linesOf(folder, "new", "replicates.jsonl");
  expect(wham(folder, "mse", "plain.yaml", "--out", "new", "--seed", "2", "--restart")).toMatchObject(refusal(LOCKED));
  expect(linesOf(folder, "new", "replicates.jsonl")[0]).toBe(header);
  child.kill("SIGINT");
  await ended;
  expect(child.signalCode).toBe("SIGINT");
});

test.each([
  ["removed and fitted anew", /was moved, removed or taken over/],
  ["copied over", /fit.json: was replaced while this command worked/],
])("a self-test whose folder is %s does not write the old fit back", async (how, message) => {
  const folder = smallStock();
  succeed(folder, ...refit.with(3, "new"));
  const { ended, output, letGo } = await selfTest(folder);
  if (how !== "copied over") rmSync(join(folder, "fit"), { recursive: true });
  cpSync(join(folder, "new"), join(folder, "fit"), { recursive: true });
  letGo();
  expect([await ended, output()]).toEqual([1, expect.stringMatching(message)]);
  expect(readJson(folder, "fit", "fit.json")).toEqual(readJson(folder, "new", "fit.json"));
});

test("of commands that start together, each adds its analysis or is refused", async () => {
  const folder = smallStock();
  const commands = { jitter: "jitter.json", residuals: "process-residuals.json", hindcast: "hindcast.json" };
  const runs = Object.keys(commands).map((command) =>
    start(folder, command, "fit", "--no-report", ...(command === "hindcast" ? ["--peels", "1"] : [])),
  );
  const codes = await Promise.all(runs.map(({ ended }) => ended));
  expect(codes).toContain(0);
  Object.values(commands).forEach((file, k) => {
    expect(existsSync(join(folder, "fit", file))).toBe(codes[k] === 0);
    if (codes[k] !== 0) expect(runs[k].output()).toMatch(LOCKED);
  });
});

test("a lock from another machine is taken once it has gone silent, and not while it beats", async () => {
  const folder = temporaryFolder();
  const file = join(folder, ".wham-lock-1-a");
  const claim = JSON.stringify({ pid: 1, host: "node7", scope: "elsewhere" });
  writeFileSync(file, claim);
  const script = "setInterval(() => fs.utimesSync(process.argv[1], new Date(), new Date()), 50)";
  const holder = spawn(process.execPath, ["-e", script, file]);
  onTestFinished(() => holder.kill("SIGKILL"));
  expect(() => lock(folder)).toThrow(/process 1 on node7/);
  holder.kill("SIGKILL");
  await once(holder, "close");
  const past = new Date(Date.now() - 19_500);
  utimesSync(file, past, past);
  lock(folder).release();
  expect(readdirSync(folder)).toEqual([]);
});

onLinux("a lock whose number has gone to another process is stale", () => {
  const folder = temporaryFolder();
  const first = lock(folder);
  const [name] = locksIn(folder);
  expect(() => lock(folder)).toThrow(LOCKED);
  writeFileSync(join(folder, name), JSON.stringify({ ...readJson(folder, name), birth: "1" }));
  lock(folder).release();
  expect(first.check).toThrow(/taken over/);
});

test("a lock beats while its holder's own thread is busy", async () => {
  const folder = temporaryFolder();
  const library = pathToFileURL(join(root, "packages", "wham", "dist", "index.js"));
  const script = `import { replicateFile } from "${library}"; replicateFile("a").open("", { onEnd() {} }); for (;;);`;
  const holder = spawn(process.execPath, ["--input-type=module", "-e", script], { cwd: folder });
  onTestFinished(() => holder.kill("SIGKILL"));
  await until(() => expect(existsSync(join(folder, "a"))).toBe(true));
  const date = () => statSync(join(folder, locksIn(folder)[0])).mtimeMs;
  const first = date();
  await until(() => expect(date()).toBeGreaterThan(first));
});
