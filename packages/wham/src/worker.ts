// The module that worker threads run.
import { serveThread } from "@wham-ts/runner/node";
import { loadPlugins } from "./disk/plugins.js";
import { tasks } from "./tasks.js";

await serveThread(tasks, async (urls: string[]) => ({ plugins: await loadPlugins(urls) }));
