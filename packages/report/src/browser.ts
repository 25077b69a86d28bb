// For an app that shows a report's sections within its own page.
export { download, drawFigures } from "./page/draw.js";
export { sectionMarkup } from "./page/markup.js";
export { ITEM_STYLE } from "./page/style.js";
