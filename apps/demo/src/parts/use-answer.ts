import type { Fault } from "@wham-ts/formats";
import { useEffect, useRef, useState } from "preact/hooks";
import { faultsOf } from "../engine/client.js";

/**
 * The answer to a question that changes with `inputs`. The last answer stays until the next arrives. Only one question
 * is out at a time, and those that are overtaken while waiting are never asked.
 */
export function useAnswer<T>(
  ask: () => Promise<T>,
  inputs: readonly unknown[],
): { value?: T; faults?: readonly Fault[] } {
  const [answer, setAnswer] = useState<{ value?: T; faults?: readonly Fault[] }>({});
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let isWanted = true;
    queue.current = queue.current.then(async () => {
      if (isWanted)
        setAnswer(
          await ask().then(
            (value) => ({ value }),
            (error) => ({ faults: faultsOf(error) }),
          ),
        );
    });
    return () => {
      isWanted = false;
    };
  }, inputs);
  return answer;
}
