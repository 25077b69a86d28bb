import type { Bench } from "./bench.js";

/** Tabs share one store, which has room for one model that is being edited. Each tab is told of the others. */
export function watchOtherTabs(bench: Bench): void {
  const channel = new BroadcastChannel("wham-workbench");
  channel.onmessage = ({ data }) => {
    if (data === "opened") channel.postMessage("open already");
    const message =
      "The runs of both tabs are kept, but only one model that has not been fitted: the one that you changed last. Close one of the tabs.";
    bench.set({
      notice: { tone: "caution", title: "The workbench is open in another tab too", faults: [{ message }] },
    });
  };
  channel.postMessage("opened");
}
