/** The look of a report's items, in light and dark. An app that shows them uses it too. */
export const ITEM_STYLE = `
:root { color-scheme: light dark; --page: #f5f6f8; --panel: #fff; --ink: #17202a; --soft: #56616d; --line: #dde1e6; --accent: #0067a5; --good: #0a7d5a; --caution: #9a6700; --bad: #b8380a; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #11161c; --panel: #1a212a; --ink: #e6eaee; --soft: #9faab6; --line: #2e3843; --accent: #62b6ee; --good: #3cc397; --caution: #e3b341; --bad: #ff8a5c; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.items { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, max(380px, 40%)), 1fr)); gap: 14px; }
.items > * { min-width: 0; }
.wide { grid-column: 1 / -1; }
.items h3 { margin: 14px 0 -2px; font-size: 17px; }
.items h4 { margin: 0; font-size: 15px; overflow-wrap: anywhere; }
.panel { margin: 0; padding: 12px 14px; background: var(--panel); border: 1px solid var(--line); border-radius: 8px; }
.caption { margin: 2px 0 8px; color: var(--soft); font-size: 13px; }
.top { display: flex; gap: 4px; align-items: baseline; }
.top h4 { flex: 1; }
.top button { padding: 2px 7px; border: 1px solid var(--line); border-radius: 4px; background: none; color: var(--soft); font: inherit; font-size: 11px; cursor: pointer; }
.top button:hover { color: var(--accent); border-color: var(--accent); }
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
.items summary { cursor: pointer; } .items summary h4 { display: inline; }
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
@media print {
  body { background: #fff; font-size: 12px; }
  nav, .top button { display: none; }
  .items { grid-template-columns: 1fr 1fr; gap: 8px; }
  .panel { border: 0; padding: 0; }
  figure, .notice, .cards, tr { break-inside: avoid; }
  h2, h3, h4 { break-after: avoid; }
  section + section { break-before: page; }
  .plot > svg { max-height: 23cm; }
  .scroll { overflow: visible; } pre.scroll { white-space: pre-wrap; }
  .items table { font-size: 10px; }
}
`;
