export const SVG = "http://www.w3.org/2000/svg";
/** About how wide a character is at the figures' font size. No text can be measured outside a browser. */
export const CHARACTER = 6.2;

/** Appends an element. Text is set as text, so a name from a user's file can never become markup. */
export function append(
  parent: Element,
  tag: string,
  attributes: Readonly<Record<string, string | number>>,
  text?: string,
): Element {
  const element = parent.ownerDocument.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text !== undefined) element.textContent = text;
  parent.appendChild(element);
  return element;
}

/** Shortened in the middle to fit, since paths differ at both their ends. */
export function fitted(text: string, width: number): string {
  const room = Math.max(4, Math.floor(width / CHARACTER));
  return text.length <= room
    ? text
    : `${text.slice(0, Math.floor(room / 3))}…${text.slice(Math.floor(room / 3) + 1 - room)}`;
}
