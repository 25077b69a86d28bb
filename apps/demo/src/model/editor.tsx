import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { describeFault, type Fault, readYaml } from "@wham-ts/formats";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { completionFrom } from "./completion.js";
import type { Schema } from "./schema.js";

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--accent)" },
  { tag: tags.comment, color: "var(--soft)", fontStyle: "italic" },
]);
const THEME = EditorView.theme({
  "&": { height: "100%", fontSize: "13px" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-gutters, .cm-tooltip": { background: "var(--page)", color: "var(--soft)", borderColor: "var(--line)" },
});

interface Props {
  readonly name: string;
  readonly text: string;
  readonly schema: Schema;
  readonly faults: readonly Fault[];
  readonly warnings: readonly Fault[];
  onChange(text: string): void;
}

/** The line of a key, so that what is wrong in a table can be marked where the model file names it. */
function lineFinder(text: string): (key: string | undefined) => number | undefined {
  try {
    const { locate } = readYaml(text, "");
    return (key) => {
      const { line, depth } = locate(key?.split(".") ?? []);
      return depth > 0 ? line : undefined;
    };
  } catch {
    return () => undefined;
  }
}

export function Editor({ name, text, schema, faults, warnings, onChange }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const listener = useRef(onChange);
  /** Text that came from here is not put back, since more may have been typed by the time it returns. */
  const typed = useRef(new Set<string>());
  listener.current = onChange;

  useEffect(() => {
    const onUpdate = EditorView.updateListener.of(({ docChanged, state, transactions }) => {
      if (!docChanged || transactions.some((each) => each.isUserEvent("outside"))) return;
      typed.current.add(state.doc.toString());
      listener.current(state.doc.toString());
    });
    const editor = new EditorView({
      parent: frame.current as HTMLElement,
      extensions: [
        [lineNumbers(), lintGutter(), THEME, yaml(), syntaxHighlighting(COLOURS)],
        [history(), keymap.of([...defaultKeymap, ...historyKeymap]), onUpdate],
        autocompletion({ override: [completionFrom(schema)], icons: false }),
        EditorView.contentAttributes.of({ "aria-label": "The model file" }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [schema]);

  useEffect(() => {
    const doc = view.current?.state.doc;
    if (doc?.toString() === text) typed.current.clear();
    else if (!typed.current.has(text))
      view.current?.dispatch({ changes: { from: 0, to: doc?.length, insert: text }, userEvent: "outside" });
  }, [text]);

  useEffect(() => {
    if (!view.current) return;
    const { state } = view.current;
    const lineOf = lineFinder(state.doc.toString());
    const marks = (list: readonly Fault[], severity: Diagnostic["severity"]): Diagnostic[] =>
      list.flatMap((fault) => {
        const isHere = fault.file === name;
        const line = isHere ? fault.line : lineOf(fault.key);
        if (!line || line > state.doc.lines) return [];
        const message = describeFault(isHere ? { message: fault.message, name: fault.name } : fault);
        const { from, to, text: written } = state.doc.line(line);
        return [{ from: from + Math.max(0, written.search(/\S/)), to, severity, message }];
      });
    view.current.dispatch(setDiagnostics(state, [...marks(faults, "error"), ...marks(warnings, "warning")]));
  }, [name, faults, warnings]);

  return <div class="editor" ref={frame} />;
}
