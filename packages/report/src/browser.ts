// For an app that shows a report's sections within its own page.
export { medianNote, scenarioTable } from "./advice-tables.js";
export { drawFigures } from "./page/draw.js";
export { sectionMarkup } from "./page/markup.js";
export { download, pngOf } from "./page/saving.js";
export { ITEM_STYLE } from "./page/style.js";
export { stampOf } from "./status.js";
