import { parseHTML } from "linkedom";
import { toSvg } from "../src/node.js";

export const y = { field: "value", label: "SSB (t)" };
export const parsed = (figure) => parseHTML(toSvg(figure)).document;
export const texts = (figure) => [...parsed(figure).querySelectorAll("text")].map((text) => text.textContent);
export const series = (values) => values.map((value, k) => ({ year: 2000 + k, value }));
