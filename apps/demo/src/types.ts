import type { Folder } from "wham/browser";

/** A model file and the files that it names. */
export interface Project {
  readonly main: string;
  readonly text: string;
  readonly files: Readonly<Record<string, string | Uint8Array>>;
}

/** A fit, as the files of its folder, and the figures that tell it from others. */
export interface Fitted {
  readonly stored: Folder;
  readonly converged: boolean;
  readonly nll: number;
  readonly aic: number;
  readonly rho?: number | null;
  readonly seconds: number;
}

export interface Run extends Fitted {
  readonly id: string;
  readonly name: string;
  readonly created: number;
  readonly project: Project;
}

export type Diagnostic = "retrospective" | "residuals" | "jitter";

export interface Progress {
  readonly text: string;
  /** From 0 to 1, if it is known. */
  readonly share?: number;
}

/** What a scientist is trying out for the coming years. */
export interface Plan {
  readonly by: "f" | "fbar" | "catch";
  readonly values: readonly number[];
}
