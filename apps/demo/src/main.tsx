import { ITEM_STYLE } from "@wham-ts/report/browser";
import { render } from "preact";
import { App } from "./app.js";
import { helper } from "./engine/client.js";
import { keepForOffline } from "./offline.js";
import { Waiting } from "./parts/waiting.js";
import { Bench } from "./state/bench.js";
import { watchOtherTabs } from "./state/other-tabs.js";
import { browserStorage } from "./state/storage.js";
import { loadExample } from "./state/work.js";
import "./style/page.css";
import "./style/model.css";
import "./style/results.css";

document.head.prepend(Object.assign(document.createElement("style"), { textContent: ITEM_STYLE }));
const bench = new Bench(browserStorage());
const root = document.getElementById("app") as HTMLElement;
render(<Waiting>Loading…</Waiting>, root);
const ready = helper.run("schema", undefined).then((schema) => bench.set({ schema }));
watchOtherTabs(bench);
// The controls wait for the stored model, since one that was opened sooner would be stored over it.
bench.recall().then(async () => {
  render(<App bench={bench} />, root);
  await Promise.all([ready, bench.state.project ?? loadExample(bench, "example-stock")]);
  keepForOffline(bench);
});
