// Markdown as HTML, with the anchors that GitHub gives its headings, so that one link serves both.
import Slugger from "github-slugger";
import highlighter from "highlight.js/lib/common";
import MarkdownIt from "markdown-it";

/** In the manual, `console` holds commands that are shown and not run. */
const LANGUAGES = { console: "bash", R: "r" };

function highlight(code, name) {
  const language = LANGUAGES[name] ?? name;
  return highlighter.getLanguage(language) ? highlighter.highlight(code, { language }).value : "";
}

const markdown = new MarkdownIt({ html: true, highlight });
export const { escapeHtml } = markdown.utils;
markdown.renderer.rules.table_open = () => '<div class="table" tabindex="0"><table>';
markdown.renderer.rules.table_close = () => "</table></div>";
markdown.renderer.rules.heading_close = (tokens, k) => {
  const { tag } = tokens[k];
  const anchor = `<a class="anchor" href="#${tokens[k - 2].attrGet("id")}" aria-label="Link to this section">#</a>`;
  return `${tag === "h1" ? "" : anchor}</${tag}>\n`;
};

function textOf({ type, children, content }) {
  if (children) return children.map(textOf).join("");
  return type === "softbreak" ? " " : type.startsWith("html") ? "" : content;
}

/**
 * Gives the page's `html`, and its `sections`: each heading's `level`, `title` and `id`, with the `text` and the `links`
 * under it. `addressOf` turns the target of a link or an image into what it is on the site.
 */
export function renderMarkdown(source, addressOf = (target) => target) {
  const tokens = markdown.parse(source, {});
  const slugger = new Slugger();
  const sections = [];
  for (const [k, token] of tokens.entries()) {
    if (token.type === "heading_open") {
      const title = textOf(tokens[k + 1]);
      token.attrSet("id", slugger.slug(title));
      sections.push({ level: Number(token.tag[1]), title, id: token.attrGet("id"), text: "", links: [] });
    }
    const section = sections.at(-1);
    const text = tokens[k - 1]?.type === "heading_open" ? "" : textOf(token);
    if (section && text) section.text += `${text.replace(/\s+/g, " ").trim()} `;
    for (const child of token.children ?? []) {
      const key = { link_open: "href", image: "src" }[child.type];
      if (!key) continue;
      section?.links.push(child.attrGet(key));
      child.attrSet(key, addressOf(child.attrGet(key)));
    }
  }
  return { html: markdown.renderer.render(tokens, markdown.options, {}), sections };
}
