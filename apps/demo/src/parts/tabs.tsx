import type { JSX, TargetedKeyboardEvent } from "preact";

/** The arrow keys move along the tabs. */
export function Tabs({
  label,
  names,
  current,
  onChange,
}: {
  label: string;
  names: readonly string[];
  current: string;
  onChange(name: string): void;
}): JSX.Element {
  const onKeyDown = ({ key, currentTarget }: TargetedKeyboardEvent<HTMLElement>): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!step) return;
    const next = (names.indexOf(current) + step + names.length) % names.length;
    onChange(names[next]);
    (currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === current}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onChange(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
