import { download, pngOf } from "@wham-ts/report/browser";
import { strToU8, zipSync } from "fflate";
import type { Report } from "wham/browser";
import { helper } from "../engine/client.js";
import { portable } from "../files/portable.js";
import type { Contents, Project, Run } from "../types.js";

export function saveZip(name: string, files: Contents): void {
  const entries = Object.entries(files).map(([file, content]) => [
    file,
    typeof content === "string" ? strToU8(content) : content,
  ]);
  download(name, zipSync(Object.fromEntries(entries), { level: 3 }) as BlobPart, "application/zip");
}

export const saveProject = (project: Project): void => saveZip("model.zip", portable(project));

export async function savePage(name: string, report: Report): Promise<void> {
  const { html } = await import("@wham-ts/report/html");
  download(name, html(report), "text/html");
}

/** A run's report, with the run's name in its subtitle. */
async function reportOf({ stored, plans, name }: Run): Promise<Report> {
  const report = await helper.run("report", { stored, plans });
  return { ...report, subtitle: `${report.subtitle}. ${name}` };
}

export const DOWNLOADS: Readonly<Record<string, (run: Run) => Promise<void> | void>> = {
  async "Advice sheet"(run) {
    const report = await reportOf(run);
    const subtitle = report.subtitle.replace(" and stock assessment", "");
    await savePage("advice.html", { ...report, subtitle, sections: report.sections.slice(0, 1) });
  },
  Report: async (run) => savePage("report.html", await reportOf(run)),
  async Word(run) {
    const { word } = await import("@wham-ts/report/word");
    const document = await word(await reportOf(run), pngOf);
    download(
      "report.docx",
      document as BlobPart,
      "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    );
  },
  Tables: async ({ stored, plans }) => saveZip("tables.zip", await helper.run("tables", { stored, plans })),
  Result: async ({ stored, plans }) =>
    download("result.json", (await helper.run("stored", { stored, plans }))["result.json"], "application/json"),
  "Model and data": ({ project }) => saveProject(project),
  "Stored fit": async ({ stored, plans }) => saveZip("fit.zip", await helper.run("stored", { stored, plans })),
};
