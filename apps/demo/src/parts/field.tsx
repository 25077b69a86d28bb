import type { InputHTMLAttributes, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props
  extends Pick<
    InputHTMLAttributes<HTMLInputElement>,
    "id" | "placeholder" | "aria-label" | "aria-describedby" | "autofocus"
  > {
  readonly value: string;
  onCommit(value: string): void;
}

/** A box whose text counts once Enter is pressed or the box is left. Until then Ctrl-Z is the browser's own. */
export function Field({ value, onCommit, autofocus, ...rest }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const show = (): void => {
    if (input.current) input.current.value = input.current.dataset.committed = value;
  };
  useLayoutEffect(show, [value]);
  useLayoutEffect(() => {
    if (autofocus) input.current?.select();
  }, []);
  const commit = (): void => {
    const typed = input.current?.value.trim() ?? value;
    show();
    if (typed !== value) onCommit(typed);
  };
  return (
    <input
      {...rest}
      ref={input}
      type="text"
      spellcheck={false}
      autocomplete="off"
      onBlur={commit}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && show())}
    />
  );
}
