import { describeFault } from "@wham-ts/formats";
import type { JSX } from "preact";
import type { OpenOptions } from "../engine/opening.js";
import { FaultList } from "../parts/fault-list.js";
import type { Bench } from "../state/bench.js";
import { type Opening, open } from "../state/open.js";

type Again = NonNullable<Opening["again"]>;

/** More notes than this are folded, so that the ledger is in sight. */
const MOST_SHOWN = 4;

const QUANTITIES = {
  cn: "Catch in numbers",
  cw: "Catch weights",
  sw: "Stock weights",
  mo: "Maturity",
  nm: "M",
  pf: "F before spawning",
  pm: "M before spawning",
  lf: "Landed share",
  lw: "Landed weights",
  dw: "Discarded weights",
  survey: "Surveys",
};

/** Each is labelled with its flag of `wham import` too, since the import's own messages name the flags. */
function Options({
  again: { format, names, options },
  isOpen,
  onChange,
}: {
  again: Again;
  isOpen: boolean;
  onChange(options: OpenOptions): void;
}): JSX.Element | null {
  const select = (
    label: string,
    flag: string,
    value: string | undefined,
    answers: Record<string, string>,
    change: (answer: string | undefined) => OpenOptions,
  ) => (
    <label key={flag}>
      {label} ({flag})
      <select value={value ?? ""} onChange={({ currentTarget }) => onChange(change(currentTarget.value || undefined))}>
        {Object.entries(answers).map(([own, text]) => (
          <option key={own} value={own}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  const flag = (
    label: string,
    key: "discards" | "reading" | "as" | "conf" | "start",
    answers: Record<string, string>,
  ) => select(label, `--${key}`, options[key], answers, (answer) => ({ ...options, [key]: answer }));
  const files = { "": "found by its name", ...Object.fromEntries(names.map((name) => [name, name])) };
  const withFiles = (quantity: string, paths: readonly string[]): OpenOptions => {
    const chosen = Object.entries({ ...options.file, [quantity]: paths }).filter(([, own]) => own.length > 0);
    return { ...options, file: chosen.length > 0 ? Object.fromEntries(chosen) : undefined };
  };
  // The surveys may be in several files, so there is always one more to choose.
  const slots = Object.entries(QUANTITIES).flatMap(([quantity, label]) => {
    const paths = [options.file?.[quantity as keyof typeof QUANTITIES] ?? []].flat();
    return [...paths, ...(quantity === "survey" || paths.length === 0 ? [undefined] : [])].map((path, k) =>
      select(
        label,
        `--file ${quantity}${k > 0 ? `, ${k + 1}` : ""}`,
        path,
        k > 0 ? { ...files, "": "no more" } : files,
        (answer) => withFiles(quantity, paths.toSpliced(k, 1, ...(answer ? [answer] : []))),
      ),
    );
  });
  const folder = [
    flag("Model", "as", { "": "SAM's, if there is a model.cfg", sam: "SAM's", wham: "WHAM's own kind" }),
    flag("SAM's configuration", "conf", files),
    ...slots,
  ];
  const controls = {
    ASAP3: [
      flag("Discards", "discards", { "": "left out, as in R WHAM", fleet: "a fleet of their own" }),
      flag("Settings", "reading", { "": "as R WHAM reads them", asap: "as ASAP applies them" }),
    ],
    "R WHAM": [flag("Start from", "start", { "": "R's estimates", input: "R's input" })],
    Lowestoft: folder,
    SAM: folder,
  }[format];
  return controls ? (
    <details open={isOpen}>
      <summary>Import it in another way</summary>
      <div class="lines">{controls}</div>
    </details>
  ) : null;
}

/** What an import assumed, its ledger, and its options. */
export function ImportPanel({
  bench,
  opening: { account, faults, again },
}: {
  bench: Bench;
  opening: Opening;
}): JSX.Element {
  const notes = account?.notes ?? [];
  const isLong = notes.length > MOST_SHOWN;
  return (
    <FaultList
      tone={!account || account.hasFailed ? "bad" : notes.length > 0 ? "caution" : "plain"}
      title={account?.title ?? "That could not be imported"}
      faults={faults ?? (isLong ? [] : notes)}
      onDismiss={() => bench.set({ opening: undefined })}
    >
      {isLong && (
        <details open={account?.hasFailed}>
          <summary>{notes.length} notes on what was assumed, and on what to check</summary>
          {notes.map(describeFault).map((line) => (
            <p key={line}>{line}</p>
          ))}
        </details>
      )}
      {account?.ledger && (
        <details open>
          <summary>The ledger: what is in the files, and what is in the model</summary>
          <pre class="ledger">{account.ledger.join("\n")}</pre>
        </details>
      )}
      {again && (
        <Options
          again={again}
          isOpen={Object.keys(again.options).some((key) => key !== "pick" && key !== "object") || !account}
          onChange={(options) => open(bench, again.dropped, options)}
        />
      )}
    </FaultList>
  );
}
