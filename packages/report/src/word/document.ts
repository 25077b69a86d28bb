import { type Figure, paged } from "@wham-ts/plots";
import {
  AlignmentType,
  Bookmark,
  BorderStyle,
  Document,
  Footer,
  Header,
  HeadingLevel,
  ImageRun,
  InternalHyperlink,
  Packer,
  PageNumber,
  Paragraph,
  Tab,
  type Table,
  TabStopType,
  TextRun,
} from "docx";
import type { FigureItem, Item, Report } from "../document.js";
import { CREDIT, type Outline, outlineOf } from "../outline.js";
import { halvesIn } from "../page/markup.js";
import { gap, sideBySide, tablesOf } from "./tables.js";
import { BAD, captionOf, legal, MARGIN, run, SOFT, STYLES, TEXT_WIDTH, TWIPS_PER_PIXEL } from "./text.js";

/** Makes a PNG of a figure that is drawn at this size, with `scale` pixels to each of its own. */
export type Painter = (
  figure: Figure,
  size: { readonly width: number; readonly maxHeight: number },
  scale: number,
) => Uint8Array | Promise<Uint8Array>;

/** How much of a report goes into its Word file. */
export interface WordOptions {
  /** Whether to include the figures and tables that the page folds away. */
  readonly all?: boolean;
}

type Block = Paragraph | Table;

const WIDE = Math.floor(TEXT_WIDTH / TWIPS_PER_PIXEL);
const [HALF, TALLEST] = [Math.floor(WIDE / 2) - 9, 780];
/** For 240 dots to the inch. */
const SCALE = 2.5;
const TONES = { good: "0A7D5A", caution: "9A6700", bad: BAD, plain: SOFT };

interface Setting {
  readonly labels: Outline["labels"];
  readonly paint: Painter;
  /** Word wants a number of its own for each picture. */
  pictures: number;
}

async function figureOf(item: FigureItem, width: number, setting: Setting): Promise<Paragraph[]> {
  const [size, label] = [{ width, maxHeight: TALLEST }, setting.labels.get(item) ?? ""];
  const paragraphs: Paragraph[] = [];
  for (const [k, part] of paged(item.figure, size).entries()) {
    const data = await setting.paint(part, size, SCALE);
    const header = new DataView(data.buffer, data.byteOffset);
    const image = new ImageRun({
      type: "png",
      data,
      transformation: { width, height: Math.round((width * header.getUint32(20)) / header.getUint32(16)) },
      altText: {
        id: String(++setting.pictures),
        name: label,
        title: legal(item.title),
        description: legal(item.caption),
      },
    });
    paragraphs.push(
      // In a cell, this would chain its whole table to what follows.
      new Paragraph({ keepNext: width === WIDE, spacing: { before: 80 }, children: [image] }),
      k === 0
        ? captionOf({ ...item, label, stamp: item.figure.stamp })
        : new Paragraph({ style: "Caption", text: `${label}, continued.` }),
    );
  }
  return paragraphs;
}

function noticeOf({ tone, title, lines }: Extract<Item, { type: "notice" }>): Block[] {
  const border = { left: { style: BorderStyle.SINGLE, size: 24, color: TONES[tone], space: 6 } };
  const paragraph = (text: TextRun, k: number): Paragraph =>
    new Paragraph({
      border,
      indent: { left: 170 },
      keepNext: k < Math.min(3, lines.length),
      spacing: { after: 30 },
      children: [text],
    });
  return [
    ...[run(title, { bold: true, color: TONES[tone] }), ...lines.map((line) => run(line, { size: 18 }))].map(paragraph),
    gap(),
  ];
}

async function blocksOf(item: Item, setting: Setting): Promise<Block[]> {
  const small = (text: string): Paragraph => new Paragraph({ children: [run(text, { size: 16, color: SOFT })] });
  switch (item.type) {
    case "figure":
      return figureOf(item, WIDE, setting);
    case "table":
      return [captionOf({ ...item, label: setting.labels.get(item) ?? "" }), ...tablesOf(item)];
    case "notice":
      return noticeOf(item);
    case "heading":
      return [new Paragraph({ heading: HeadingLevel.HEADING_2, children: [run(item.title)] })];
    case "cards": {
      const cards = item.cards.map(({ label, value, detail }) => [
        small(label),
        new Paragraph({ children: [run(value, { size: 24, bold: true })] }),
        small(detail),
      ]);
      return [sideBySide(cards), gap()];
    }
    default:
      return [
        new Paragraph({ heading: HeadingLevel.HEADING_2, children: [run(item.title)] }),
        ...item.text
          .trimEnd()
          .split(/\r?\n/)
          .map((line) => new Paragraph({ style: "Code", children: [run(line)] })),
      ];
  }
}

/** Only the opening sheet has figures side by side. Elsewhere each is a paragraph, which is easier to move. */
async function sectionOf(items: readonly Item[], isOpening: boolean, setting: Setting): Promise<Block[]> {
  const halves = isOpening ? [...halvesIn(items)].filter((item) => item.type === "figure") : [];
  const blocks: Block[][] = [];
  for (const item of items) {
    const k = halves.indexOf(item as FigureItem);
    if (k < 0) blocks.push(await blocksOf(item, setting));
    else if (k % 2 === 0)
      blocks.push([
        sideBySide([await figureOf(halves[k], HALF, setting), await figureOf(halves[k + 1], HALF, setting)]),
      ]);
  }
  return blocks.flat();
}

function contentsOf({ sections }: Outline): Block[] {
  const lines = sections.map(
    ({ title, holds }, k) =>
      new Paragraph({
        tabStops: [{ type: TabStopType.RIGHT, position: TEXT_WIDTH / 2 - 240 }],
        children: [
          new InternalHyperlink({ anchor: `section${k + 1}`, children: [run(`${k + 1}. ${title}`, { size: 16 })] }),
          new TextRun({ children: [new Tab(), holds], size: 16, color: SOFT }),
        ],
      }),
  );
  const half = Math.ceil(lines.length / 2);
  return [
    new Paragraph({ spacing: { before: 120, after: 40 }, children: [run("Contents", { bold: true, size: 17 })] }),
    sideBySide([lines.slice(0, half), lines.slice(half)]),
  ];
}

/** A report as a Word document, with numbered figures, captions and tables that can be edited. */
export async function word(report: Report, paint: Painter, { all = false }: WordOptions = {}): Promise<Uint8Array> {
  const outline = outlineOf(report, all);
  const setting = { labels: outline.labels, paint, pictures: 0 };
  const body: Block[][] = [];
  for (const [k, { title, items }] of outline.sections.entries()) {
    const mark = new Bookmark({ id: `section${k + 1}`, children: [run(`${k + 1}. ${title}`)] });
    body.push(
      [new Paragraph({ heading: HeadingLevel.HEADING_1, children: [mark] })],
      await sectionOf(items, k === 0, setting),
    );
  }
  const centred = (text: TextRun): Paragraph[] => [
    new Paragraph({ alignment: AlignmentType.CENTER, children: [text] }),
  ];
  const document = new Document({
    title: legal(report.title),
    creator: "WHAM for TypeScript",
    lastModifiedBy: "WHAM for TypeScript",
    styles: STYLES,
    sections: [
      {
        properties: {
          page: { margin: { top: MARGIN, right: MARGIN, bottom: MARGIN, left: MARGIN, header: 560, footer: 560 } },
        },
        headers: report.stamp
          ? { default: new Header({ children: centred(run(report.stamp, { bold: true, color: BAD })) }) }
          : undefined,
        footers: {
          default: new Footer({
            children: centred(new TextRun({ children: [PageNumber.CURRENT], size: 17, color: SOFT })),
          }),
        },
        children: [
          new Paragraph({ heading: HeadingLevel.TITLE, children: [run(report.title)] }),
          new Paragraph({ children: [run(report.subtitle, { color: SOFT })] }),
          ...contentsOf(outline),
          ...body.flat(),
          new Paragraph({ spacing: { before: 200 }, children: [run(CREDIT, { size: 16, color: SOFT })] }),
        ],
      },
    ],
  });
  return new Uint8Array(await Packer.toArrayBuffer(document));
}
