// The type and the measures of a Word document.
import { type IRunOptions, type IStylesOptions, Paragraph, SimpleField, TextRun } from "docx";

export const [SOFT, LINE, BAD] = ["56616D", "C9CED4", "B8380A"];
/** In twentieths of a point: the margins of A4, and the width within them. Figures also fit on US letter. */
export const [MARGIN, TEXT_WIDTH] = [1134, 9638];
export const TWIPS_PER_PIXEL = 15;

/** XML cannot hold every character that a name can. */
export const legal = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
export const run = (text: string, style: IRunOptions = {}): TextRun => new TextRun({ ...style, text: legal(text) });

const heading = (size: number, before: number, outlineLevel: number) => ({
  run: { font: "Arial", size, bold: true, color: "17202A" },
  paragraph: { spacing: { before, after: 100 }, keepNext: true, outlineLevel },
});

export const STYLES: IStylesOptions = {
  default: {
    document: { run: { font: "Arial", size: 19 } },
    title: { run: { font: "Arial", size: 34, bold: true }, paragraph: { spacing: { after: 40 } } },
    heading1: heading(28, 300, 0),
    heading2: heading(23, 220, 1),
  },
  paragraphStyles: [
    { id: "Normal", name: "Normal", quickFormat: true },
    {
      id: "Caption",
      name: "caption",
      basedOn: "Normal",
      quickFormat: true,
      run: { size: 17 },
      paragraph: { keepLines: true, spacing: { before: 40, after: 180 } },
    },
    { id: "TableText", name: "Table Text", basedOn: "Normal", run: { size: 17 } },
    {
      id: "Code",
      name: "Code",
      basedOn: "Normal",
      run: { font: "Courier New", size: 14 },
      paragraph: { indent: { left: 1000, hanging: 1000 } },
    },
  ],
};

interface Captioned {
  /** Such as "Figure 5". The number is a field, so Word can renumber it, list it and refer to it. */
  readonly label: string;
  readonly title: string;
  readonly caption?: string;
  readonly stamp?: string;
}

/** That of a table stands above it, and stays with it. */
export function captionOf({ label, title, caption, stamp }: Captioned): Paragraph {
  const [word, number] = label.split(" ");
  return new Paragraph({
    style: "Caption",
    ...(word === "Table" ? { keepNext: true, spacing: { before: 160, after: 60 } } : {}),
    children: [
      run(`${word} `),
      new SimpleField(`SEQ ${word} \\* ARABIC`, number),
      run(". "),
      run(`${title}.`, { bold: true }),
      ...(stamp ? [run(` ${stamp}.`, { bold: true, color: BAD })] : []),
      ...(caption ? [run(` ${caption}`)] : []),
    ],
  });
}
