// The script inside every report page. It is bundled into generated/script.ts.
import { drawFigures } from "./draw.js";
import { unpack } from "./packing.js";

drawFigures(document.body, (name) => unpack(JSON.parse(document.getElementById(`figure-${name}`)?.textContent ?? "")));

const links = [...document.querySelectorAll<HTMLAnchorElement>("nav a")];
const sections = [...document.querySelectorAll("section")];

function markCurrent(): void {
  const current = Math.max(
    0,
    sections.findLastIndex((section) => section.getBoundingClientRect().top < innerHeight / 3),
  );
  for (const link of links) link.removeAttribute("aria-current");
  links[current]?.setAttribute("aria-current", "true");
}

addEventListener("scroll", markCurrent, { passive: true });
markCurrent();
