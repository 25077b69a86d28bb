import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { succeed, wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { finishChange, makeChange, readWhole } from "../../src/disk/change.js";
import { readFit } from "../../src/disk/fits.js";
import { lock } from "../../src/disk/lock.js";
import { packFit } from "../../src/stored.js";
import { contentsOf, refusal, smallStock } from "../small-stock.js";
import { whamWith } from "./mishaps.js";

const visible = (folder) =>
  Object.fromEntries(Object.entries(contentsOf(folder)).filter(([name]) => !/^\.|wham-files/.test(name)));
const isWithin = (part, whole) => Object.keys(part).every((name) => part[name] === whole[name]);
const isSame = (a, b) => isWithin(a, b) && isWithin(b, a);
const stateOf = (folder, isFit) => ({ files: visible(folder), fit: isFit ? packFit(readFit(folder)) : {} });

/** Checks a folder that a killed command left, and returns which of the states it is in. */
function whichOf(states, folder, isFit) {
  const left = stateOf(folder, isFit);
  const held = lock(folder);
  finishChange(folder);
  held.release();
  const which = states.findIndex(({ files }) => isSame(files, visible(folder)));
  expect(which, `${folder} is finished as one or the other`).toBeGreaterThan(-1);
  expect(left.fit, `${folder} opens as that`).toEqual(states[which].fit);
  expect(
    states.some(({ files }) => isWithin(left.files, files)),
    `${folder} shows the files of just one`,
  ).toBe(true);
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
  return which;
}

/** Runs a command once, and returns the folders that killing it at each step would have left. */
function stepsOf(folder, out, command, mishap = {}, status = 0) {
  expect(whamWith({ ...mishap, copy: [out, "steps"] }, folder, ...command.split(" ")).status).toBe(status);
  const steps = readdirSync(join(folder, "steps")).sort((a, b) => a - b);
  expect(steps.length).toBeGreaterThan(8);
  return steps.map((step) => join(folder, "steps", step));
}

test("a refit that is killed at each step leaves a folder that opens, with a single fit's results", () => {
  const folder = smallStock();
  const refit = (out) => ["fit", "other.yaml", "--out", out, "--no-report"];
  succeed(folder, ...refit("new"));
  const states = ["fit", "new"].map((name) => stateOf(join(folder, name), true));
  const found = [];
  for (let killAt = 0, signal = "SIGKILL"; signal; killAt++) {
    const out = join(folder, `killed-${killAt}`);
    cpSync(join(folder, "fit"), out, { recursive: true });
    ({ signal } = whamWith({ killAt }, folder, ...refit(out)));
    found.push(whichOf(states, out, true));
  }
  expect(found.join("")).toMatch(/^0{5,}1{10,}$/);
});

test.each([
  ["report fit", "fit other.yaml --out fit", "fit"],
  ["report fit", "project fit --f 0.1", "fit"],
  ["", "residuals fit --no-report", "fit"],
  ["example basic --out stock", "example stock --out stock --force", "stock"],
  ["simulate fit --replicates 2 --out data", "simulate fit --replicates 2 --out data --seed 2 --force", "data"],
])("after '%s', every step of '%s' leaves the old or the new", (first, command, out) => {
  const folder = smallStock();
  if (first) succeed(folder, ...first.split(" "));
  const before = stateOf(join(folder, out), out === "fit");
  const steps = stepsOf(folder, out, command);
  const states = [before, stateOf(join(folder, out), out === "fit")];
  expect(steps.map((step) => whichOf(states, step, out === "fit")).join("")).toMatch(/^0+1+$/);
});

test("no step of a restart leaves one study's results beside another's replicates", () => {
  const folder = smallStock();
  const before = visible(join(folder, "plain"));
  const steps = stepsOf(folder, "plain", "mse plain.yaml --out plain --seed 2 --restart --no-report");
  const after = visible(join(folder, "plain"));
  for (const step of steps) {
    finishChange(step);
    const { "replicates.jsonl": replicates, "result.json": result } = visible(step);
    const whole = replicates === before["replicates.jsonl"] ? before : after;
    expect(whole["replicates.jsonl"].startsWith(replicates)).toBe(true);
    expect([undefined, whole["result.json"]]).toContain(result);
  }
});

test("a table that is open elsewhere leaves the folder wholly old, even if the undoing is cut off", () => {
  const folder = smallStock();
  succeed(folder, "report", "fit");
  succeed(folder, "fit", "other.yaml", "--out", "new");
  const [before, states] = [contentsOf(folder, "fit"), ["fit", "new"].map((name) => stateOf(join(folder, name), true))];
  const steps = stepsOf(folder, "fit", "fit other.yaml --out fit", { busy: ["likelihood.csv", 1e15] }, 1);
  expect(contentsOf(folder, "fit")).toEqual(before);
  expect(steps.map((step) => whichOf(states, step, true)).join("")).toMatch(/^0+1+0+$/);
});

test("a file that cannot come, after others have, is named, and they go again", () => {
  const folder = smallStock();
  const before = contentsOf(folder, "fit");
  expect(whamWith({ busy: ["report.html", 1e15] }, folder, "fit", "other.yaml", "--out", "fit")).toMatchObject(
    refusal(/report.html: is open in another program/),
  );
  expect(contentsOf(folder, "fit")).toEqual(before);
});

test("a rename that fails for a moment is tried again", () => {
  const folder = smallStock();
  expect(whamWith({ busy: ["fit.json", 5] }, folder, "fit", "other.yaml", "--out", "fit", "--no-report").status).toBe(
    0,
  );
  expect(readFit(join(folder, "fit")).result.nll).toBeCloseTo(-16.2994, 3);
});

test("a folder in a file's place is never removed", () => {
  const folder = smallStock();
  rmSync(join(folder, "fit", "self-test.json"));
  mkdirSync(join(folder, "fit", "self-test.json"));
  writeFileSync(join(folder, "fit", "self-test.json", "mine"), "");
  expect(wham(folder, "fit", "other.yaml", "--out", "fit")).toMatchObject(refusal(/self-test.json: is a folder/));
  expect(existsSync(join(folder, "fit", "self-test.json", "mine"))).toBe(true);
});

test("a reader that a change overtakes reads again", () => {
  const folder = smallStock();
  const put = (text) => makeChange(folder, { files: Object.entries({ a: text, b: text, witness: "" }) });
  put("old");
  const found = readWhole(folder, "witness", (read) => {
    const a = String(read("a"));
    if (a === "old") put("new");
    return [a, String(read("b"))];
  });
  expect(found).toEqual(["new", "new"]);
});
