import { bundle } from "./tsup.config.js";

/** The whole of WHAM in the repository's root package, for installing from git. */
export default {
  ...bundle,
  entry: { index: "src/index.ts", cli: "src/cli/main.ts", worker: "src/worker.ts" },
  banner: { js: `#!/usr/bin/env node\n${bundle.banner.js}` },
  outDir: "../../bundle",
};
