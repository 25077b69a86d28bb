import { exportModel, type Fault, type Folder, InputError, loadModel, type Model } from "wham/browser";
import { filesOf } from "../files/references.js";
import type { Project } from "../types.js";

export const modelOf = (project: Project): Model =>
  loadModel({ name: project.main, content: project.text }, { files: filesOf(project) });

export function check(project: Project): { faults: readonly Fault[]; warnings: readonly Fault[] } {
  try {
    return { faults: [], warnings: modelOf(project).warnings };
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults, warnings: [] };
    throw error;
  }
}

export const projectOf = ({ "model.yaml": text, ...files }: Folder): Project => ({ main: "model.yaml", text, files });

/** The same model as one file that needs no other, with its data in CSV tables. */
export const writtenOut = (model: Model, heading: string): Project => projectOf(exportModel(model, heading));
