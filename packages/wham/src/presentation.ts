// What is loaded only when a report is written.
export * from "@wham-ts/report";
export { html } from "@wham-ts/report/html";
