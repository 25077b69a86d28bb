import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { asRead } from "../src/index.js";

test("ageing error moves fish from their true ages to those read", () => {
  expectClose(
    asRead(
      [100, 10],
      [
        [0.9, 0.1],
        [0.3, 0.7],
      ],
    ),
    [93, 17],
  );
});
