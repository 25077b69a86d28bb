import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root, wham } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { small } from "../../../report/tests/small-report.js";
import { exportFigures } from "../../src/disk/figures.js";
import { painter } from "../../src/disk/png.js";

test("PNGs have the size and the resolution that were asked for, and another format takes their place", async () => {
  const folder = temporaryFolder();
  const names = await exportFigures(folder, small, { width: 1001, height: 707, dpi: 300 });
  expect(names).toEqual(expect.arrayContaining(["ssb.png", "another.png", "table-catch-options.csv", "captions.md"]));
  const png = readFileSync(join(folder, "ssb.png"));
  expect([16, 20, 41].map((at) => png.readUInt32BE(at))).toEqual([1001, 707, 11811]);
  // A gzip file ends with the same checksum as a chunk does.
  expect(png.readUInt32BE(50)).toBe(gzipSync(png.subarray(37, 50)).subarray(-8).readUInt32LE());
  await exportFigures(folder, small, { format: "svg" });
  expect(readdirSync(folder).filter((name) => name.startsWith("ssb"))).toEqual(["ssb.svg"]);
});

test("text is drawn, with no font of the machine's", async () => {
  const [paint, { figure }] = [await painter(), small.sections[0].items[1]];
  const [rho, sigma] = ["ρ", "σ"].map((label) => paint({ ...figure, y: { ...figure.y, label } }, { width: 300 }, 300));
  expect(Buffer.compare(rho, sigma)).not.toBe(0);
});

test.each([
  [{ width: 400, dpi: 600 }, /at least 1500 by 1000 pixels at 600 dpi/],
  [{ format: "svg", dpi: 300 }, /An SVG has no dpi/],
  [{ format: "gif" }, /Choose png or svg/],
  [{ width: 0.5 }, /whole number/],
])("%j is refused before a folder is made", async (options, message) => {
  const folder = join(temporaryFolder(), "figures");
  await expect(exportFigures(folder, small, options)).rejects.toThrow(message);
  expect(existsSync(folder)).toBe(false);
});

test("an option with nothing to act on is a wrong use", () => {
  const { status, stderr } = wham(temporaryFolder(), "report", "fit", "--format", "png");
  expect([status, stderr.split("\n")[0]]).toEqual([2, "error: --format goes with --figures"]);
});

test("the command line does not carry the library for Word", () => {
  expect(readFileSync(join(root, "packages/wham/dist/program/main.cjs"), "latin1")).not.toContain("w:tblHeader");
});
