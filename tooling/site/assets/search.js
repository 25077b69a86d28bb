// The search box of the manual's pages. What it searches is loaded when it is first used.
import MiniSearch from "minisearch";

const MOST_RESULTS = 25;
const assets = document.currentScript.src;
const box = document.querySelector("search");
const [input, found, status, list] = ["input", ".found", "p", "ol"].map((selector) => box.querySelector(selector));

/** A key such as `sampleSize` is found by itself, and by each of its words. */
function wordsOf(term) {
  const words = term.split(/(?<=[a-z])(?=[A-Z])/);
  return (words.length > 1 ? [term, ...words] : words).map((word) => word.toLowerCase());
}

async function load() {
  await new Promise((onload, onerror) => {
    const src = new URL("entries.js", assets);
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  const index = new MiniSearch({
    fields: ["title", "within", "text"],
    tokenize: (text) => text.split(/[^\p{L}\p{N}]+/u),
    processTerm: wordsOf,
    searchOptions: {
      processTerm: (term) => term.toLowerCase(),
      combineWith: "AND",
      prefix: true,
      fuzzy: (term) => (term.length > 5 ? 1 : false),
      boost: { title: 3 },
      boostDocument: (id) => (window.searchEntries[id].isApi ? 0.3 : 1),
    },
  });
  index.addAll(window.searchEntries.map((entry, id) => ({ ...entry, id })));
  return index;
}

let loading;
const loaded = () => (loading ??= load());

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** A line from around the first match, with the matches marked. Terms are only letters and digits. */
function excerpt(text, terms) {
  const pattern = new RegExp(`(${terms.toSorted((a, b) => b.length - a.length).join("|")})`, "i");
  const start = text.lastIndexOf(" ", Math.max(0, text.search(pattern) - 50)) + 1;
  const end = text.indexOf(" ", start + 150);
  const line = `${start > 0 ? "… " : ""}${end < 0 ? text.slice(start) : `${text.slice(start, end)} …`}`;
  return line.split(pattern).map((part, k) => (k % 2 === 1 ? element("mark", part) : part));
}

function itemOf({ id, terms }) {
  const { address, title, within = "", text } = window.searchEntries[id];
  const link = element("a", element("b", title), element("small", within), element("span", ...excerpt(text, terms)));
  link.href = new URL(`../${address}`, assets);
  return element("li", link);
}

async function search() {
  const index = await loaded().catch(() => {
    loading = undefined;
  });
  const query = input.value.trim();
  const results = index?.search(query) ?? [];
  list.replaceChildren(...results.slice(0, MOST_RESULTS).map(itemOf));
  if (!index) status.textContent = "The search could not be loaded. Check the connection, and try again.";
  else if (results.length === 0) status.textContent = `Nothing has “${query}”. Try fewer words.`;
  else
    status.textContent = `${results.length} found${results.length > MOST_RESULTS ? `; the first ${MOST_RESULTS}:` : ""}`;
  found.hidden = query === "" || !box.contains(document.activeElement);
}

input.addEventListener("focus", search);
input.addEventListener("input", search);
box.addEventListener("keydown", async (event) => {
  const stops = [input, ...list.querySelectorAll("a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    stops[stops.indexOf(document.activeElement) + step]?.focus();
  } else if (event.key === "Escape") {
    input.value = "";
    input.focus();
    found.hidden = true;
  } else if (event.key === "Enter" && event.target === input) {
    await search();
    list.querySelector("a")?.click();
  }
});
document.addEventListener("click", ({ target }) => {
  if (target !== input) found.hidden = true;
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === input || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  input.focus();
});

// The list of pages is longer than a screen.
const [pages, current] = ["#page-list", "[aria-current]"].map((selector) => document.querySelector(selector));
if (current) pages.scrollTop = current.offsetTop - pages.clientHeight / 3;
