// npm runs this when it installs from git. The workspace's own installs must not.
import { execFileSync } from "node:child_process";

if (!process.env.WHAM_SETUP && !process.env.npm_config_user_agent?.startsWith("pnpm"))
  execFileSync(process.execPath, ["tooling/bin/setup.js", "standalone"], { stdio: "inherit" });
