import type { Bench } from "./state/bench.js";

/** Has the browser fetch and keep the rest of the workbench. A later release waits until the user asks for it, or closes the tabs. */
export async function keepForOffline(bench: Bench): Promise<void> {
  if (!("serviceWorker" in navigator) || !document.querySelector("script[src*=assets]")) return;
  try {
    const { Workbox } = await import("workbox-window");
    const keeper = new Workbox("./sw.js");
    const update = (): void => {
      keeper.addEventListener("controlling", () => location.reload());
      keeper.messageSkipWaiting();
    };
    keeper.addEventListener("waiting", () => {
      const faults = [{ message: "Your model and your runs will be kept." }];
      if (!bench.state.notice)
        bench.set({
          notice: {
            tone: "plain",
            title: "A later release of the workbench is ready",
            faults,
            choices: [["Reload", update]],
          },
        });
    });
    await keeper.register();
  } catch {
    // It then works online, as it does where a browser allows no service worker.
  }
}
