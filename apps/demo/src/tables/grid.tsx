// Cells that are moved among, selected, typed in, copied and pasted as in a spreadsheet.
import type { JSX, TargetedKeyboardEvent, TargetedPointerEvent } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { pastedRows, type Rows, withBlock } from "./cells.js";

type Place = readonly [row: number, column: number];

interface Props {
  readonly label: string;
  readonly rows: Rows;
  /** By "row,column". */
  readonly marks: ReadonlyMap<string, { readonly tone: "bad" | "caution"; readonly text: string }>;
  /** A cell to go to. */
  readonly sought?: { readonly place: Place };
  /** Rows keep their positions: one that is deleted is left empty. */
  onChange(rows: Rows, what: string): void;
  onFailure(error: unknown): void;
}

/** So many rows are on the page at once. */
const PAGE = 150;
const MOVES: Readonly<Record<string, Place>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-15, 0],
  PageDown: [15, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const between = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, k) => first + k);

export function Grid({ label, rows, marks, sought, onChange, onFailure }: Props): JSX.Element {
  const table = useRef<HTMLTableElement>(null);
  /** The cell that is to get the focus, once it is drawn. */
  const toFocus = useRef<Place>(null);
  const [[wantedActive, wantedEnd], select] = useState<readonly [Place, Place]>([
    [0, 0],
    [0, 0],
  ]);
  const [typed, setTyped] = useState<string>();
  /** The cell's text is taken once, though both a key and the loss of focus end the typing. */
  const isTyping = useRef(false);
  // There is always an empty row and an empty column to write in.
  const [height, width] = [rows.length + 1, rows.reduce((most, row) => Math.max(most, row.length), 2) + 1];
  const inside = ([r, c]: Place): Place => [Math.max(0, Math.min(height - 1, r)), Math.max(0, Math.min(width - 1, c))];
  const [active, end] = [inside(wantedActive), inside(wantedEnd)];
  const [ownRows, ownColumns] = [0, 1].map((k) => between(Math.min(active[k], end[k]), Math.max(active[k], end[k])));
  const isSelected = (r: number, c: number): boolean =>
    (r - active[0]) * (r - end[0]) <= 0 && (c - active[1]) * (c - end[1]) <= 0;
  const corner: Place = [ownRows[0], ownColumns[0]];
  const isWhole = corner[0] + corner[1] === 0 && ownRows.length >= rows.length && ownColumns.length >= width - 1;
  const first = 1 + PAGE * Math.floor(Math.max(0, active[0] - 1) / PAGE);
  const last = Math.min(height - 1, first + PAGE - 1);

  const goTo = (place: Place, other = place): void => {
    toFocus.current = place;
    select([place, other]);
  };
  const selection = (): string[][] => ownRows.map((r) => ownColumns.map((c) => rows[r]?.[c] ?? ""));
  const clear = (): void =>
    onChange(
      withBlock(
        rows,
        corner,
        selection().map((row) => row.fill("")),
      ),
      "clear cells",
    );
  const startTyping = (text: string): void => {
    isTyping.current = true;
    setTyped(text);
  };
  const stopTyping = (text?: string): void => {
    if (!isTyping.current) return;
    isTyping.current = false;
    setTyped(undefined);
    if (text !== undefined && text.trim() !== (rows[active[0]]?.[active[1]] ?? ""))
      onChange(withBlock(rows, active, [[text.trim()]]), "change a cell");
  };

  useLayoutEffect(() => {
    if (sought) goTo(sought.place);
  }, [sought]);
  useLayoutEffect(() => {
    const cell = table.current?.querySelector<HTMLElement>('[tabindex="0"]');
    const input = cell?.querySelector("input");
    if (input && document.activeElement !== input) {
      input.value = typed ?? "";
      input.focus();
    } else if (toFocus.current === wantedActive) cell?.focus();
    if (toFocus.current === wantedActive) toFocus.current = null;
  });

  // Only Chromium sends these to a cell that cannot be typed in.
  useLayoutEffect(() => {
    const stop = new AbortController();
    const on = (name: "copy" | "cut" | "paste", act: (data: DataTransfer) => void): void =>
      document.addEventListener(
        name,
        (event) => {
          if (isTyping.current || !event.clipboardData || !table.current?.contains(document.activeElement)) return;
          event.preventDefault();
          act(event.clipboardData);
        },
        { signal: stop.signal },
      );
    const copy = (data: DataTransfer): void =>
      data.setData(
        "text/plain",
        selection()
          .map((row) => row.join("\t"))
          .join("\n"),
      );
    on("copy", copy);
    on("cut", (data) => {
      copy(data);
      clear();
    });
    on("paste", (data) => {
      try {
        const block = pastedRows(data.getData("text/plain"));
        if (!data.getData("text/plain")) return;
        const isOne = block.length === 1 && block[0].length === 1;
        const filled = isOne ? selection().map((row) => row.fill(block[0][0])) : block;
        onChange(isWhole && !isOne ? block : withBlock(rows, corner, filled), "paste");
        goTo(corner);
      } catch (error) {
        onFailure(error);
      }
    });
    return () => stop.abort();
  });

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const { key, shiftKey, altKey } = event;
    const isCommand = event.ctrlKey || event.metaKey;
    const moved = ([r, c]: Place, [down, across]: Place): Place => inside([r + down, c + across]);
    if (isTyping.current) {
      const step = {
        Enter: MOVES.ArrowDown,
        ArrowDown: MOVES.ArrowDown,
        ArrowUp: MOVES.ArrowUp,
        Tab: [0, shiftKey ? -1 : 1] as Place,
        Escape: [0, 0] as Place,
      }[key];
      if (!step) return;
      stopTyping(key === "Escape" ? undefined : (event.target as HTMLInputElement).value);
      goTo([Math.max(0, active[0] + step[0]), Math.max(0, active[1] + step[1])]);
    } else if (key in MOVES) {
      const step = MOVES[key].map((each) => each && each * (isCommand ? Infinity : 1)) as unknown as Place;
      if (shiftKey) goTo(active, moved(end, step));
      else goTo(moved(active, step));
    } else if (isCommand && key === "a") goTo([0, 0], [height - 1, width - 1]);
    else if (key === "Delete" || key === "Backspace") clear();
    else if (!isCommand && (key === "Enter" || key === "F2")) startTyping(rows[active[0]]?.[active[1]] ?? "");
    else if (!isCommand && !altKey && key.length === 1) startTyping(key);
    else return;
    event.preventDefault();
  }

  function onPointer(event: TargetedPointerEvent<HTMLElement>): void {
    const target = event.target as HTMLElement;
    const place = target.closest<HTMLElement>("[data-cell]")?.dataset.cell?.split(",").map(Number) as Place | undefined;
    if (!place || event.buttons !== 1 || target.tagName === "INPUT") return;
    if (event.type === "pointerdown") stopTyping(table.current?.querySelector("input")?.value);
    if (event.type === "pointerdown" && !event.shiftKey) goTo(place);
    else if (!isTyping.current) goTo(active, place);
  }

  const cell = (r: number, c: number): JSX.Element => {
    const [text, mark] = [rows[r]?.[c] ?? "", marks.get(`${r},${c}`)];
    const isActive = r === active[0] && c === active[1];
    const Cell = r === 0 && text ? "th" : "td";
    return (
      <Cell
        key={c}
        data-cell={`${r},${c}`}
        class={mark?.tone}
        title={mark?.text}
        tabIndex={isActive ? 0 : -1}
        aria-selected={isSelected(r, c)}
        aria-invalid={mark?.tone === "bad" || undefined}
      >
        {text}
        {isActive && typed !== undefined && (
          <input type="text" aria-label="The cell" onBlur={({ currentTarget }) => stopTyping(currentTarget.value)} />
        )}
      </Cell>
    );
  };
  const line = (r: number): JSX.Element => (
    <tr key={r} aria-rowindex={r + 1}>
      {between(0, width - 1).map((c) => cell(r, c))}
    </tr>
  );
  const mark = marks.get(active.join());
  return (
    <>
      <div class="grid">
        <table
          ref={table}
          // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a table is what the role is meant for
          role="grid"
          aria-label={label}
          aria-rowcount={height}
          aria-multiselectable
          onKeyDown={onKeyDown}
          onPointerDown={onPointer}
          onPointerOver={onPointer}
          onDblClick={() => isTyping.current || startTyping(rows[active[0]]?.[active[1]] ?? "")}
        >
          <thead>{line(0)}</thead>
          <tbody>{between(first, last).map(line)}</tbody>
        </table>
      </div>
      {mark && <p class={`at-cell ${mark.tone}`}>{mark.text}</p>}
      <div class="row">
        <button
          type="button"
          onClick={() =>
            onChange(
              rows.map((row, r) => (ownRows.includes(r) ? [] : row)),
              "delete rows",
            )
          }
        >
          Delete {ownRows.length > 1 ? `${ownRows.length} rows` : "row"}
        </button>
        <button
          type="button"
          onClick={() =>
            onChange(
              rows.map((row) => row.filter((_, c) => !ownColumns.includes(c))),
              "delete columns",
            )
          }
        >
          Delete {ownColumns.length > 1 ? `${ownColumns.length} columns` : "column"}
        </button>
        {height > PAGE + 1 && (
          <>
            <button type="button" disabled={first === 1} onClick={() => goTo([first - PAGE, active[1]])}>
              Earlier rows
            </button>
            <button type="button" disabled={last === height - 1} onClick={() => goTo([last + 1, active[1]])}>
              Later rows
            </button>
            <span class="caption">
              Rows {first} to {Math.min(last, rows.length - 1)} of {rows.length - 1}
            </span>
          </>
        )}
      </div>
    </>
  );
}
