import fc from "fast-check";
import { expect } from "vitest";
import { forAll } from "./testing.js";

const STRAYS = [
  "\0",
  '"',
  "\n",
  "#",
  ",",
  ";",
  "-",
  ":",
  "[",
  "{",
  "*a",
  "1e999",
  "NaN",
  "0",
  "99999999",
  "-1",
  " ",
  "\xff",
];

const EDITS = [
  (text, i) => text.slice(0, i),
  (text, i, j) => text.slice(0, i) + text.slice(i + (j % 40)),
  (text, i, j) => text.slice(0, i) + STRAYS[j % STRAYS.length] + text.slice(i),
  (text, i, j) => text.slice(0, i) + text.slice(i).replace(/[\w.]+/, STRAYS[j % STRAYS.length]),
  (text, i, j) => {
    const lines = text.split("\n");
    const [a, b] = [i % lines.length, j % lines.length];
    return lines.with(a, lines[b]).with(b, lines[a]).join("\n");
  },
];

const hasNaN = (value) =>
  typeof value === "object" && value !== null ? Object.values(value).some(hasNaN) : Number.isNaN(value);

/** Cuts, swaps and stray bytes must end in a value without NaN, or in an input error. The file itself must be readable. */
export function fuzz(content, read, runs = 300) {
  const original = Buffer.from(content);
  read(original);
  const place = fc.noBias(fc.nat(1e7));
  forAll(
    fc.array(fc.tuple(fc.constantFrom(...EDITS), place, place), { minLength: 1, maxLength: 3 }),
    (edits) => {
      const text = edits.reduce(
        (each, [edit, i, j]) => edit(each, i % (each.length + 1), j),
        original.toString("latin1"),
      );
      let value;
      try {
        value = read(Buffer.from(text, "latin1"));
      } catch (error) {
        if (error.name !== "InputError") throw error;
        expect(error.message).not.toMatch(/\bundefined\b|\[object/);
      }
      expect(hasNaN(value)).toBe(false);
    },
    runs,
  );
}
