import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { small } from "../../../report/tests/small-report.js";
import { writeWord } from "../../src/disk/word.js";

const BODY = "word/document.xml";
const partsOf = (file) => unzipSync(readFileSync(file));
const numbersIn = (xml) =>
  [...xml.matchAll(/SEQ (\w+).*?<w:t[^>]*>(\d+)</g)].map(([, word, number]) => `${word} ${number}`);

test("a Word file has numbered figures, real tables, its warning on every page, and users' text as text", async () => {
  const file = join(temporaryFolder(), "new", "a.docx");
  await writeWord(file, small);
  const parts = partsOf(file);
  const body = strFromU8(parts[BODY]);
  expect(numbersIn(body)).toEqual(["Figure 1", "Figure 2", "Table 1"]);
  expect(body.match(/<w:drawing>/g)).toHaveLength(2);
  const pictures = Object.keys(parts).filter((name) => name.endsWith(".png"));
  expect(Buffer.from(parts[pictures[0]]).readUInt32BE(16)).toBe(780);
  expect(body).toMatch(/<w:tblHeader\/>.*?>Option<.*?&lt;b&gt;.*?>12,350</s);
  expect(body).not.toMatch(/\p{Cc}|<b>|Extras/u);
  expect(strFromU8(parts["word/header1.xml"])).toContain("NOT CONVERGED");
  await writeWord(file, small, { all: true });
  expect(numbersIn(strFromU8(partsOf(file)[BODY]))).toContain("Figure 3");
});

test("a file that has been edited, or is the user's own, is replaced only by force", async () => {
  const folder = temporaryFolder();
  const [file, empty] = [join(folder, "a.docx"), { ...small, sections: small.sections.slice(1) }];
  await writeWord(file, empty);
  const parts = partsOf(file);
  for (const content of [
    zipSync({ ...parts, [BODY]: strToU8(strFromU8(parts[BODY]).replace("A test", "Mine")) }),
    "notes",
  ]) {
    writeFileSync(file, content);
    await expect(writeWord(file, empty)).rejects.toThrow(/a.docx: has been edited.*--force/);
    expect(readFileSync(file)).toEqual(Buffer.from(content));
  }
  await writeWord(file, empty, { force: true });
  expect(strFromU8(partsOf(file)[BODY])).toContain("A test");
  await expect(writeWord(join(folder, "result.json"), empty, { force: true })).rejects.toThrow(/does not end in .docx/);
  expect(readdirSync(folder)).toEqual(["a.docx"]);
});
