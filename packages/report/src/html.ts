export { html } from "./page/html.js";
