import { spawnSync } from "node:child_process";
import { bin, readJson, succeed } from "@wham-ts/tooling/command";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { smallStock } from "./small-stock.js";

const FLAG = "--disable-wasm-trap-handler";
const command = (out) => ["fit", "model.yaml", "--out", out, "--retro", "2", "--jobs", "8", "--no-report"];

test
  .runIf(process.platform === "linux")
  .each([[1.5, ""], [16, ""], ...(process.allowedNodeEnvironmentFlags.has(FLAG) ? [[2, FLAG]] : [])])(
  "under a ulimit -v of %s GB, and the options '%s', a fit and its threads give the same",
  (gigabytes, options) => {
    const folder = smallStock();
    const { status, stderr } = spawnSync(
      "sh",
      ["-c", `ulimit -v ${gigabytes * 2 ** 20} && exec "$@"`, "sh", process.execPath, bin, ...command("limited")],
      { cwd: folder, encoding: "utf8", env: { ...process.env, NODE_OPTIONS: options } },
    );
    expect([status, stderr.includes(`NODE_OPTIONS=${FLAG}`)], stderr).toEqual([0, !options]);
    succeed(folder, ...command("free").with(7, "1"));
    const [limited, free] = ["limited", "free"]
      .map((out) => readJson(folder, out, "result.json"))
      .map(({ nll, ssb, retrospective }) => [nll, ssb.value, retrospective.peels[1].ssb]);
    expectClose(limited, free, 1e-6);
  },
);
