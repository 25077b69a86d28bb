// An entry point of its own, since the library that it needs is large.
export { type Painter, type WordOptions, word } from "./word/document.js";
