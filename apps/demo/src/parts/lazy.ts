import { InputError } from "@wham-ts/formats";
import { type Answer, useAnswer } from "./use-answer.js";

/** A part of the page that is fetched when it is first shown. */
export const useLazy = <T>(load: () => Promise<T>): Answer<T> =>
  useAnswer(
    () =>
      load().catch(() => {
        throw new InputError({
          message: "This part of the workbench could not be fetched. Reload the page when you are online.",
        });
      }),
    [],
  );
