// The module that worker threads run.
import { serveThread } from "@wham-ts/runner/node";
import { loadPlugins } from "./disk/plugins.js";
import { checkingPlugins } from "./same-plugins.js";
import { tasks } from "./tasks.js";

await serveThread([...tasks, ...tasks.map(checkingPlugins)], async (urls: string[]) => ({
  plugins: await loadPlugins(urls),
}));
