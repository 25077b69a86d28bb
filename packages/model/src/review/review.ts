// The look over a whole model, once it has no faults. Each table has had its own as it was read.

import type { Reader } from "../file/reader.js";
import type { AdviceFile, ModelFile } from "../file/written.js";
import type { Forms } from "../forms.js";
import type { Specification } from "../model/model.js";
import { reviewAdvice } from "./advice.js";
import { reviewAgreement, reviewFutureWeights } from "./agreement.js";
import { warnOfIdleAdvice } from "./idle-advice.js";
import { warnOfIdleKeys } from "./idle-keys.js";
import { reviewKeys } from "./keys.js";
import { noteUnusedYears } from "./years.js";

/** `model.advice` holds just what `request` asks for. */
export function reviewRequest(reader: Reader, request: AdviceFile, model: Specification, forms: Forms): void {
  reviewAdvice(reader, request, model, model.advice.settings.percentSpr);
  reviewFutureWeights(reader, model, model.advice);
  warnOfIdleAdvice(reader, request, model, forms);
}

/** `written` is the part of `file` that its user wrote. */
export function reviewModel(
  reader: Reader,
  file: ModelFile,
  written: Record<string, unknown>,
  model: Specification,
  forms: Forms,
): void {
  for (const [name, loss] of Object.entries(file.leftOut ?? {}))
    reader.warn(["leftOut", name], loss, { name: "left-out" });
  reviewKeys(reader, written, model);
  warnOfIdleKeys(reader, written, model, forms);
  reviewAgreement(reader, model);
  reviewRequest(reader, file, model, forms);
  noteUnusedYears(reader, model.years);
}
