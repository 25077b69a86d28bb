import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { describeFault, type Fault, readYaml } from "@wham-ts/formats";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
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

/** A wrapped line goes on further in than it began, since indentation is what YAML is read by. */
const HANGING = EditorView.decorations.compute(["doc"], ({ doc }) =>
  Decoration.set(
    Array.from({ length: doc.lines }, (_, k) => {
      const { from, text } = doc.line(k + 1);
      const depth = text.search(/\S|$/) + 4;
      const style = `padding-left: calc(${depth}ch + 6px); text-indent: -${depth}ch`;
      return Decoration.line({ attributes: { style } }).range(from);
    }),
  ),
);

interface Props {
  readonly name: string;
  readonly text: string;
  readonly schema: Schema;
  readonly faults: readonly Fault[];
  readonly warnings: readonly Fault[];
  /** A fault to go to. */
  readonly sought?: { readonly fault: Fault };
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

/** The one stretch in which two texts differ, so that the cursor and the scroll stay where they are. */
function changeBetween(old: string, text: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(old.length, text.length);
  let [from, kept] = [0, 0];
  while (from < shorter && old[from] === text[from]) from++;
  while (from + kept < shorter && old[old.length - 1 - kept] === text[text.length - 1 - kept]) kept++;
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}

/** It has no history of its own: the page's serves it, and outlasts it. */
export function Editor({ name, text, schema, faults, warnings, sought, onChange }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const listener = useRef(onChange);
  listener.current = onChange;

  useLayoutEffect(() => {
    const onUpdate = EditorView.updateListener.of(({ docChanged, state, transactions }) => {
      if (docChanged && !transactions.some((each) => each.isUserEvent("outside")))
        listener.current(state.doc.toString());
    });
    const editor = new EditorView({
      doc: text,
      parent: frame.current as HTMLElement,
      extensions: [
        [lineNumbers(), lintGutter(), EditorView.lineWrapping, HANGING, THEME, yaml(), syntaxHighlighting(COLOURS)],
        [keymap.of(defaultKeymap), onUpdate],
        autocompletion({ override: [completionFrom(schema)], icons: false }),
        EditorView.contentAttributes.of({ "aria-label": "The model file", tabindex: "0" }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [schema]);

  useLayoutEffect(() => {
    const [old, own] = [view.current?.state.doc.toString() ?? "", text.replace(/\r\n?/g, "\n")];
    if (old === own) return;
    const changes = changeBetween(old, own);
    const anchor = changes.from + (changes.insert.length > 200 ? 0 : changes.insert.length);
    view.current?.dispatch({ changes, selection: { anchor }, scrollIntoView: true, userEvent: "outside" });
  }, [text]);

  useEffect(() => {
    if (!sought || !view.current) return;
    const { doc } = view.current.state;
    const { file, line: own, key } = sought.fault;
    const line = (file === name && own) || lineFinder(doc.toString())(key) || 1;
    const { from, to, text: written } = doc.line(Math.min(line, doc.lines));
    view.current.dispatch({
      selection: { anchor: from + Math.max(0, written.search(/\S/)), head: to },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
    view.current.focus();
  }, [sought]);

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
