import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect } from "vitest";
import { loadModel } from "../src/index.js";

const DOUBT = /^(implausible-|scale-jump|stray-year|missing-code|mixed-units|repeated-|odd-sum|shifted-row|list-not)/;

testWithSharedData("no reference case has more than three doubts cast on its data, and most have none", () => {
  const folders = readdirSync(join(shared, "cases")).map((name) => join(shared, "cases", name));
  const counts = folders
    .filter((folder) => existsSync(join(folder, "model.yaml")))
    .map((folder) => {
      const files = (name) => ({ name, content: readFileSync(join(folder, name)) });
      return loadModel(files("model.yaml"), { files }).warnings.filter(({ name }) => DOUBT.test(name)).length;
    });
  expect(Math.max(...counts)).toBeLessThanOrEqual(3);
  expect(counts.filter(Boolean).length).toBeLessThan(counts.length / 5);
});
