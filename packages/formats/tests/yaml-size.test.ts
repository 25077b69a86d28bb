import { expect, test } from "vitest";
import { parse } from "yaml";
import { readYaml } from "../src/index.js";

const yaml = (text) => readYaml(text, "model.yaml");

test("a large file has the values and lines that the parser alone gives", () => {
  const rows = Array.from({ length: 4000 }, (_, k) => `  - [${k}, -0.5,\n     1e-3, null]`).join("\n");
  const text = `a: "[1, 2]" # [3]\nb: |\n  [4, 5]\nc: &c [6, 7]\nrows:\n${rows}\nd: [.5, *c, [8], 9,]\n`;
  const { value, locate } = yaml(text);
  expect(value).toEqual(parse(text));
  expect([locate(["rows", 10]).line, locate(["d"]).line]).toEqual([26, 8006]);
});

test("a large file that is not mostly numbers is refused before it is parsed", () => {
  expect(() => yaml("#\n".repeat(1_400_000))).toThrow(/2.5 million words and marks/);
});
