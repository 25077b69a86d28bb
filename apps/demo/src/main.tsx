import { ITEM_STYLE } from "@wham-ts/report/browser";
import { render } from "preact";
import { App } from "./app.js";
import "./style.css";

document.head.prepend(Object.assign(document.createElement("style"), { textContent: ITEM_STYLE }));
render(<App />, document.getElementById("app") as HTMLElement);
