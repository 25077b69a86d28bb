import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { uncommented } from "../src/public-names.js";
import { temporaryFolder } from "../src/testing.js";

test("public names without a comment are found where they are declared", () => {
  const folder = temporaryFolder();
  const parts = `
    /** Said. */
    export const said = 1;
    // A plain comment is not shown to users.
    export function silent() {}
    /** */
    export type Empty = number;
    export const notPublic = 2;
    /** Said. */
    export class Tool {
      constructor(readonly size: number, private secret: number, plain: number) {}
      /** Said. */
      use() {}
      put() {}
      /** @internal */
      inner() {}
    }
    /** Said. */
    export interface Form { name: string; draw(): void }`;
  const index = `
    export { said, silent, type Empty, type Form, Tool } from "./parts.js";
    export * as bare from "./other.js";
    /** Said. */
    export * as named from "./other.js";`;
  for (const [name, text] of Object.entries({ parts, index, other: "export {};" }))
    writeFileSync(join(folder, `${name}.ts`), text);
  const found = uncommented({ index: join(folder, "index.ts") });
  expect(found.map(({ name, line }) => `${name} ${line}`).sort()).toEqual([
    "Empty 7",
    "Form.draw 19",
    "Form.name 19",
    "Tool.put 14",
    "Tool.size 11",
    "bare 3",
    "silent 5",
  ]);
});
