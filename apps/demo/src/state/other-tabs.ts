import type { Bench } from "./bench.js";

/** Tabs share one store, which has room for one model that is being edited. Each tab is told of the others. */
export function watchOtherTabs(bench: Bench): void {
  const channel = new BroadcastChannel("wham-workbench");
  channel.onmessage = ({ data }) => {
    if (data === "opened") channel.postMessage("open already");
    const message =
      "Runs are kept from both. Of changes that you have not fitted, only the tab that was changed last has its own kept.";
    bench.set({
      notice: { tone: "caution", title: "The workbench is open in another tab too", faults: [{ message }] },
    });
  };
  channel.postMessage("opened");
}
