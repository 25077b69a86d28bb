import { download, pngOf } from "@wham-ts/report/browser";
import { strToU8, zipSync } from "fflate";
import { helper } from "../engine/client.js";
import type { Project, Run } from "../types.js";

function saveZip(name: string, files: Project["files"]): void {
  const entries = Object.entries(files).map(([file, content]) => [
    file,
    typeof content === "string" ? strToU8(content) : content,
  ]);
  download(name, zipSync(Object.fromEntries(entries), { level: 3 }) as BlobPart, "application/zip");
}

export const saveProject = ({ main, text, files }: Project): void => saveZip("model.zip", { ...files, [main]: text });

export const DOWNLOADS: Readonly<Record<string, (run: Run) => Promise<void> | void>> = {
  "Model and data": ({ project }) => saveProject(project),
  Result: ({ stored }) => download("result.json", stored["result.json"], "application/json"),
  Tables: async ({ stored }) => saveZip("tables.zip", await helper.run("tables", stored)),
  async Report({ stored }) {
    const { html } = await import("@wham-ts/report/html");
    download("report.html", html(await helper.run("report", stored)), "text/html");
  },
  async Word({ stored }) {
    const { word } = await import("@wham-ts/report/word");
    const document = await word(await helper.run("report", stored), pngOf);
    download(
      "report.docx",
      document as BlobPart,
      "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    );
  },
  "Stored fit": ({ stored }) => saveZip("fit.zip", stored),
};
