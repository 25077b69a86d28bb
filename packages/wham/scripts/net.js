// Tries random models: `npm run net -- 1000`, or `npm run net -- 217-217 --all` for one in full.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { randomModel } from "../tests/random-models/generate/model.js";
import { tryModel } from "../tests/random-models/net.js";

/** A model that takes more seconds than this is named, since something may be wrong with it. */
const SLOW = 30;

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      all: { type: "boolean" },
      only: { type: "string", multiple: true },
      print: { type: "boolean" },
      threads: { type: "string", default: String(availableParallelism()) },
    },
  });
  const seeds = positionals.flatMap((range) => {
    const [first, last] = range.includes("-") ? range.split("-").map(Number) : [1, Number(range)];
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });
  if (seeds.length === 0) return console.error("Say how many models to try, as in 1000, or which, as in 200-250.");
  if (values.print) return console.log(JSON.stringify(randomModel(seeds[0]).file));
  // Every model takes other paths through the code, so a third of the time would go on optimising it again and again.
  if (process.versions.node.startsWith("20."))
    setFlagsFromString("--interrupt-budget=700000 --max-inlined-bytecode-size-cumulative=100");
  const tally = { tried: 0, converged: 0, failed: 0 };
  const serve = (done, fail) => {
    const worker = new Worker(new URL(import.meta.url), { workerData: { all: values.all, only: values.only } });
    const next = () => (seeds.length > 0 ? worker.postMessage(seeds.shift()) : worker.terminate().then(done));
    worker.on("error", fail).on("message", ({ seed, converged, failures, seconds }) => {
      if (seconds > SLOW) console.log(`Model ${seed} took ${Math.round(seconds)} seconds.`);
      for (const failure of failures) console.log(`Model ${seed}, ${failure}`);
      tally.tried++;
      tally.converged += converged;
      tally.failed += failures.length > 0;
      if (tally.tried % 50 === 0 && seeds.length > 0) console.error(`${tally.tried} tried, ${tally.failed} failed`);
      next();
    });
    next();
  };
  await Promise.all(Array.from({ length: Number(values.threads) }, () => new Promise(serve)));
  console.log(`${tally.tried} models, of which ${tally.converged} converged. ${tally.failed} failed a check.`);
  process.exitCode = tally.failed > 0 ? 1 : 0;
}

if (isMainThread) await main();
else
  parentPort.on("message", async (seed) => {
    const began = performance.now();
    const outcome = await tryModel(seed, workerData).catch((error) => ({ converged: false, failures: [error.stack] }));
    parentPort.postMessage({ seed, ...outcome, seconds: (performance.now() - began) / 1000 });
  });
