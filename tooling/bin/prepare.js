// Builds bundle/, the root package's contents, when npm installs from git or packs. The workspace's own installs skip it.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";

// npm runs it twice in its temporary clone: when it has installed there, which it marks with this variable, and as it packs.
const isTemporary = process.env._PACOTE_NO_PREPARE_;
const BUILT = "node_modules/.bundle-is-built";

if (!process.env.WHAM_SETUP && !process.env.npm_config_user_agent?.startsWith("pnpm") && !existsSync(BUILT)) {
  execFileSync(process.execPath, ["tooling/bin/setup.js", "standalone"], { stdio: "inherit" });
  if (isTemporary) writeFileSync(BUILT, "");
}
