import type { Fault } from "@wham-ts/formats";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { faultsOf } from "../engine/client.js";

export interface Answer<T> {
  /** While `isWaiting`, this is the answer to an earlier question, if there was one. */
  readonly value?: T;
  /** Why the present question has no answer. */
  readonly faults?: readonly Fault[];
  /** True from the very drawing in which the inputs change, until their answer or their faults arrive. */
  readonly isWaiting: boolean;
}

/**
 * The answer to a question that changes with `inputs`. Only one question is out at a time, and those that are overtaken
 * while they wait for their turn are never asked.
 */
export function useAnswer<T>(ask: () => Promise<T>, inputs: readonly unknown[]): Answer<T> {
  const question = useMemo(() => Symbol(), inputs);
  const [last, setLast] = useState<{ question?: symbol; value?: T; faults?: readonly Fault[] }>({});
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let isWanted = true;
    queue.current = queue.current.then(async () => {
      if (!isWanted) return;
      try {
        setLast({ question, value: await ask() });
      } catch (error) {
        setLast({ question, faults: faultsOf(error) });
      }
    });
    return () => {
      isWanted = false;
    };
  }, [question]);
  const isWaiting = last.question !== question;
  return { value: last.value, faults: isWaiting ? undefined : last.faults, isWaiting };
}
