import { copyFileSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { bundle } from "./tsup.config.js";

/** What src/disk/png.ts reads, and the font's licence. */
const ASSETS = [
  "@resvg/resvg-wasm/index_bg.wasm",
  "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf",
  "@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf",
  "@expo-google-fonts/arimo/LICENSE_FONT",
];

/** The whole of WHAM in the repository's root package, for installing from git. */
export default {
  ...bundle,
  entry: { index: "src/index.ts", cli: "src/cli/main.ts", worker: "src/worker.ts" },
  banner: { js: `#!/usr/bin/env node\n${bundle.banner.js}` },
  outDir: "../../bundle",
  async onSuccess() {
    mkdirSync("../../bundle/assets", { recursive: true });
    for (const path of ASSETS)
      copyFileSync(createRequire(import.meta.url).resolve(path), `../../bundle/assets/${basename(path)}`);
  },
};
