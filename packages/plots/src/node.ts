import { parseHTML } from "linkedom";
import type { Figure } from "./figure.js";
import { type RenderOptions, render } from "./render.js";
import { SVG } from "./svg.js";

/** The text of an SVG file, black on white. */
export function toSvg(figure: Figure, size: Omit<RenderOptions, "document"> = {}): string {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const svg = render(figure, { ...size, document });
  svg.setAttribute("xmlns", SVG);
  svg.setAttribute("color", "#111");
  svg.setAttribute("style", "color: #111; background: #fff");
  return xmlOf(svg);
}

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

/** linkedom writes HTML, whose escaping is too lax for an XML file. */
function xmlOf(node: Node): string {
  if (node.nodeType !== 1) return escaped(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  const written = [...attributes].map(({ name, value }) => ` ${name}="${escaped(value)}"`).join("");
  return `<${localName}${written}>${[...childNodes].map(xmlOf).join("")}</${localName}>`;
}
