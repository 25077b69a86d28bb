import { fuzz } from "@wham-ts/tooling/fuzzing";
import { expect, test } from "vitest";
import { readYaml, writeYaml } from "../src/index.js";

const TEXT = "format: 1\nstocks:\n  cod:\n    weight: [0.1, 2]\n    growth: { rate: 1e-3 }\n";
const VALUE = { format: 1, stocks: { cod: { weight: [0.1, 2], growth: { rate: 0.001 } } } };
const read = (content) => readYaml(content, "model.yaml");

test.each([TEXT, TEXT.replaceAll("\n", "\r"), Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`, "utf16le")])(
  "keys are found on their lines, however the file was saved",
  (content) => {
    const { value, locate } = read(content);
    expect(value).toEqual(VALUE);
    expect(locate(["stocks", "cod", "growth", "rate"]).line).toBe(5);
  },
);

test("what is written is read back", () => {
  expect(read(writeYaml(VALUE)).value).toEqual(VALUE);
});

test("a key given twice is refused by line", () => {
  expect(() => read(`${TEXT}format: 2\n`)).toThrow(/model.yaml:6/);
});

test("files past the limits are refused", () => {
  const aliases = Array.from({ length: 30 }, (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}, *a${k}]`);
  expect(() => read(`a0: &a0 [1]\n${aliases.join("\n")}`)).toThrow(/alias/);
  expect(() => read(`a: ${"[".repeat(1e5)}`)).toThrow(/deep/);
  expect(() => read("# comment\n".repeat(1e6))).toThrow(/MB/);
});

test("damaged files end in a value or an input error", () => {
  fuzz(TEXT, (content) => read(content).value);
});
