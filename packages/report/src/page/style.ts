/** The look of a report's items, in light and dark. An app that shows them uses it too. */
export const ITEM_STYLE: string = `
:root { color-scheme: light dark; --page: #f5f6f8; --panel: #fff; --ink: #17202a; --soft: #56616d; --line: #dde1e6; --accent: #0067a5; --good: #0a7d5a; --caution: #9a6700; --bad: #b8380a; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #11161c; --panel: #1a212a; --ink: #e6eaee; --soft: #9faab6; --line: #2e3843; --accent: #62b6ee; --good: #3cc397; --caution: #e3b341; --bad: #ff8a5c; }
  /* The dark end of the ramp of ages and peels. */
  .plot :is([stroke^="#3"], [stroke^="#4"]):not([stroke="#44aa99"]) { filter: brightness(1.9); }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.items, .pair { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, max(380px, 40%)), 1fr)); gap: 14px; }
.items > *, .pair > * { min-width: 0; }
.wide { grid-column: 1 / -1; }
.items h3 { margin: 14px 0 -2px; font-size: 17px; }
.items h4 { margin: 0; font-size: 15px; overflow-wrap: anywhere; }
.panel { margin: 0; padding: 12px 14px; background: var(--panel); border: 1px solid var(--line); border-radius: 8px; }
.caption { margin: 2px 0 8px; color: var(--soft); font-size: 13px; }
.top { display: flex; gap: 4px; align-items: baseline; }
.top h4 { flex: 1; }
.top button { padding: 2px 7px; border: 1px solid var(--line); border-radius: 4px; background: none; color: var(--soft); font: inherit; font-size: 11px; cursor: pointer; }
.top button:hover { color: var(--accent); border-color: var(--accent); }
.label { color: var(--soft); font-weight: 400; margin-right: 3px; white-space: nowrap; }
.stamp, header .stamp { margin: 2px 0; color: var(--bad); font-size: 13px; font-weight: 700; }
.printed { display: none; }
.more > summary { color: var(--soft); font-size: 13px; }
.more > summary:hover, .more > summary b { color: var(--accent); }
.more > .items { margin-top: 10px; }
summary.top::before { content: "▸"; } [open] > summary.top::before { content: "▾"; }
summary.top .caption { margin: 0 6px; }
.plot [stroke="#fff"] { stroke: var(--panel); }
.items .minor { color: var(--soft); font-weight: 400; }
.items .number + :not(.number) { padding-left: 14px; }
.plot { position: relative; }
.tip, .spot { position: absolute; pointer-events: none; }
.tip { z-index: 1; width: max-content; max-width: 90%; padding: 4px 8px; background: var(--panel); border: 1px solid var(--line); border-radius: 5px; box-shadow: 0 2px 8px #0003; font-size: 12px; white-space: pre-line; }
.spot { width: 10px; height: 10px; margin: -5px; border: 2px solid var(--ink); border-radius: 50%; }
.plot:empty { height: 280px; }
.plot > svg { display: block; max-width: 100%; height: auto; }
.notice { padding: 10px 14px; background: var(--panel); border: 1px solid var(--line); border-left: 5px solid var(--tone, var(--soft)); border-radius: 8px; overflow-wrap: anywhere; }
.notice strong { color: var(--tone, var(--ink)); }
.notice p { margin: 3px 0 0; font-size: 14px; }
.good { --tone: var(--good); } .caution { --tone: var(--caution); } .bad { --tone: var(--bad); }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 14px; }
.cards b { display: block; font-size: 23px; line-height: 1.25; overflow-wrap: anywhere; }
.scroll { overflow-x: auto; }
pre.scroll { margin: 8px 0 0; font-size: 12.5px; }
.items table { width: 100%; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
.items th, .items td { padding: 4px 12px 4px 0; text-align: left; vertical-align: top; border-top: 1px solid var(--line); }
.items th { border-top: 0; color: var(--soft); font-weight: 600; }
.items .number { text-align: right; }
.items td.number { white-space: nowrap; }
.sortable td { white-space: nowrap; }
.items .sortable th { vertical-align: bottom; }
@media (max-width: 600px) { .sortable th, .sortable button { white-space: nowrap; } }
.sortable tr > :first-child { position: sticky; left: 0; background: var(--panel); }
.sortable button { padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }
.sortable button:hover, [aria-sort] button { color: var(--accent); }
[aria-sort="ascending"] button::after { content: "\\a0↑"; } [aria-sort="descending"] button::after { content: "\\a0↓"; }
.items summary { cursor: pointer; }
`;

/** The frame of the page around them. */
export const PAGE_STYLE = `
header, main, footer { max-width: 1180px; margin: 0 auto; padding: 0 16px; }
header { padding-block: 18px 10px; }
h1 { margin: 0; font-size: 24px; line-height: 1.2; overflow-wrap: anywhere; }
header p, footer { margin-block: 2px 0; color: var(--soft); }
footer { padding-block: 30px; font-size: 13px; }
nav { position: sticky; top: 0; z-index: 1; background: var(--page); border-bottom: 1px solid var(--line); }
nav div { display: flex; max-width: 1180px; margin: 0 auto; padding: 0 8px; overflow-x: auto; }
nav a { padding: 9px 8px 7px; border-bottom: 2px solid transparent; color: var(--soft); font-size: 14px; text-decoration: none; white-space: nowrap; }
nav a:hover, nav a[aria-current] { color: var(--accent); border-color: var(--accent); }
section { padding-top: 14px; scroll-margin-top: 38px; }
h2 { margin: 16px 0 10px; font-size: 21px; }
section:first-child h2 { position: absolute; clip-path: inset(50%); margin: 0; }
@page { margin: 15mm; @bottom-center { content: counter(page); color: #56616d; font: 9pt Arial, sans-serif; } }
@media print {
  body { background: #fff; font: 9.5pt/1.35 Arial, Helvetica, sans-serif; }
  header, main, footer { max-width: none; padding: 0; }
  h1 { font-size: 17pt; }
  footer { margin-top: 14px; font-size: 8pt; break-before: avoid; }
  nav, .top button, .unprinted, .tip, .spot, summary.top::before, .more:not([open]), .more > summary, .alone:has(+ .more:not([open])), section:not(:has(> .items > :not(.more:not([open]), .alone))) { display: none; }
  .printed { display: block; }
  .printed table + table { margin-top: 12px; }
  .contents { margin-top: 8px; padding: 5px 0; border-block: 1px solid var(--line); font-size: 8.5pt; }
  .contents ol { columns: 2; column-gap: 28px; margin: 2px 0 0; padding: 0; list-style-position: inside; }
  .contents a { color: inherit; text-decoration: none; }
  .contents span { float: right; color: var(--soft); }
  section { padding: 0; counter-increment: section; }
  h2, section:first-child h2 { position: static; clip-path: none; margin: 16px 0 6px; font-size: 14pt; }
  section:first-child h2 { margin-top: 8px; }
  h2::before { content: counter(section) ". "; }
  .items { display: block; }
  .items > * { margin-bottom: 10px; }
  .items h3 { margin: 14px 0 6px; font-size: 11.5pt; }
  .items h4 { font-size: 9.5pt; }
  .plot > svg { font-family: inherit; }
  .pair { grid-template-columns: 1fr 1fr; gap: 0 16px; }
  .pair > figure { display: grid; grid-row: span 3; grid-template-rows: subgrid; }
  .panel { border: 0; padding: 0; }
  .caption, .stamp { margin-bottom: 4px; font-size: 8.5pt; }
  .notice { padding: 5px 10px; } .notice p { font-size: 9pt; }
  .cards { grid-template-columns: repeat(auto-fit, minmax(100px, 1fr)); gap: 10px; } .cards b { font-size: 13pt; }
  figure:not(.parted), .pair, .whole, .notice, .caption, .cards, tr, .plot > svg { break-inside: avoid; }
  h2, h3, .panel > h4, .top, .panel > .caption, .panel > .stamp, .continued, thead, tbody tr:nth-child(-n + 3):not(:last-child), tbody tr:nth-last-child(2) { break-after: avoid; }
  .scroll { overflow: visible; } pre.scroll { font-size: 7pt; white-space: pre-wrap; overflow-wrap: anywhere; }
  .items table { font-size: var(--printed); }
  .items th, .items td { padding: 1.5px 7px 1.5px 0; }
  .items td { overflow-wrap: break-word; }
  .sortable td:not(.number) { white-space: normal; } .sortable tr > :first-child { position: static; }
}
`;

/** A warning at the head of every printed page. */
export const runningHead = (text: string): string =>
  `@page { @top-center { content: "${text.replace(/[^\w ,.:]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"; color: #b8380a; font: bold 9pt Arial, sans-serif; } }`;
