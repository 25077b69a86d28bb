import { expect, test } from "vitest";
import { readText } from "../src/index.js";

test("Windows-1252 keeps its quotes, dashes and euros", () => {
  expect(readText(Uint8Array.of(0x93, 0x80, 0x96, 0x97, 0xe9, 0x92, 0x94), "notes.txt")).toBe("“€–—é’”");
});
