import { strToU8, zipSync } from "fflate";

/** An Excel workbook of these sheets, with its text in the shared table as Excel writes it. */
export function workbook(sheets) {
  const strings = [];
  const cell = (value, c, r) => {
    const place = `r="${String.fromCharCode(65 + c)}${r + 1}"`;
    if (value === null) return "";
    return typeof value === "number"
      ? `<c ${place}><v>${value}</v></c>`
      : `<c ${place} t="s"><v>${strings.push(value) - 1}</v></c>`;
  };
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    Object.values(sheets).map((rows, k) => [
      `xl/worksheets/sheet${k}.xml`,
      `<worksheet><sheetData>${rows.map((row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, c, r)).join("")}</row>`).join("")}</sheetData></worksheet>`,
    ]),
  );
  parts["xl/workbook.xml"] =
    `<workbook><sheets>${names.map((name, k) => `<sheet name="${name}" r:id="s${k}"/>`).join("")}</sheets></workbook>`;
  parts["xl/_rels/workbook.xml.rels"] =
    `<Relationships>${names.map((_, k) => `<Relationship Id="s${k}" Target="worksheets/sheet${k}.xml"/>`).join("")}</Relationships>`;
  parts["xl/sharedStrings.xml"] = `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 0,
    mtime: "2020-01-01",
  });
}
