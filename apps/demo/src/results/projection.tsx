import { lines, render } from "@wham-ts/plots";
import { formatted, percent } from "@wham-ts/report/summary";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Result } from "wham/browser";
import { totalCatches } from "../catches.js";
import { helper } from "../engine/client.js";
import type { Outlook } from "../engine/outlook.js";
import { FaultList } from "../fault-list.js";
import type { Plan, Run } from "../types.js";
import { useAnswer } from "../use-answer.js";

const YEARS = [1, 2, 3];
const KINDS = { f: "Full F", fbar: "Fbar", catch: "Catch" } as const;

function SsbFigure({ years, reference }: Outlook): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const level = (share: number, text: string) =>
      reference?.ssb ? [{ mark: "horizontal", at: share * reference.ssb, dashed: true, text } as const] : [];
    const figure = lines(
      years.map(({ year, ssb, lower, upper }) => ({ year, ssb, lower, upper })),
      {
        y: { field: "ssb", label: "SSB, with its 95% interval", include: [0] },
        projectedFrom: years.find(({ projected }) => projected)?.year,
        layers: [...level(1, `SSB${reference?.name}`), ...level(reference?.overfishedBelow ?? 0.5, "overfished")],
      },
    );
    frame.current?.replaceChildren(render(figure, { width: frame.current.clientWidth }));
  }, [years, reference]);
  return <div class="plot" ref={frame} />;
}

/** The last year's F and catch, which the sliders start from. */
function recent({ stored }: Run): { year: number; f: number; fbar: number; catch: number } {
  const result: Result = JSON.parse(stored["result.json"]);
  const { years, fullF, fbar } = result;
  const caught = totalCatches(result).at(-1);
  const round = (x: number): number => Number(x.toPrecision(2));
  return {
    year: years[1],
    f: round(fullF.value.at(-1) || 0.2),
    fbar: round(fbar.value.at(-1) || 0.2),
    catch: round(caught || 1),
  };
}

export function Projection({ run }: { run: Run }): JSX.Element {
  const last = useMemo(() => recent(run), [run]);
  const statusQuo = (by: Plan["by"]): Plan => ({ by, values: YEARS.map(() => last[by]) });
  const [plan, setPlan] = useState(statusQuo("f"));
  const { value, faults } = useAnswer(() => helper.run("outlook", { stored: run.stored, plan }), [run, plan]);
  const { by, values } = plan;
  const hasMedians = value?.years.some(({ medianSsb }) => medianSsb !== undefined);
  return (
    <div class="items projection">
      <div class="panel">
        <h4>The next three years</h4>
        {!run.converged && <p class="stamp">NOT CONVERGED: not for advice</p>}
        <p class="caption">Drag to see what follows. Nothing is refitted.</p>
        <p class="row">
          {(Object.keys(KINDS) as Plan["by"][]).map((kind) => (
            <label key={kind}>
              <input type="radio" name="by" checked={by === kind} onChange={() => setPlan(statusQuo(kind))} />{" "}
              {(value?.names ?? KINDS)[kind]}
            </label>
          ))}
        </p>
        {YEARS.map((ahead, k) => (
          <label key={ahead} class="slider">
            {last.year + ahead}
            <input
              type="range"
              aria-label={`${KINDS[by]} in ${last.year + ahead}`}
              min={0}
              max={4 * last[by]}
              step={last[by] / 20}
              value={values[k]}
              onInput={({ currentTarget }) => setPlan({ by, values: values.with(k, currentTarget.valueAsNumber) })}
            />
            <output>{formatted(values[k])}</output>
          </label>
        ))}
        {value?.reference && (
          <p class="caption">
            Overfishing is a full F above F{value.reference.name} = {formatted(value.reference.f)}. Overfished is an SSB
            below {percent(value.reference.overfishedBelow)} of SSB{value.reference.name} ={" "}
            {formatted(value.reference.ssb)}.
          </p>
        )}
      </div>
      <div class="panel">{value ? <SsbFigure {...value} /> : !faults && <p class="empty">Projecting…</p>}</div>
      {faults && (
        <div class="wide">
          <FaultList tone="bad" title="This fit cannot be projected" faults={faults} />
        </div>
      )}
      {value?.reason && (
        <div class="wide">
          <FaultList tone="caution" title="The projection stops" faults={[{ message: value.reason }]} />
        </div>
      )}
      {value && (
        <div class="panel wide scroll">
          <table>
            <thead>
              <tr>
                {[
                  "Year",
                  value.names.catch,
                  value.names.f,
                  value.names.fbar,
                  "SSB",
                  ...(hasMedians ? ["Median catch", "Median SSB"] : []),
                  "Overfishing",
                  "Overfished",
                ].map((name) => (
                  <th key={name} class="number">
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {value.years
                .filter(({ projected }) => projected)
                .map((row) => (
                  <tr key={row.year}>
                    {[
                      row.year,
                      ...[
                        row.catch,
                        row.f,
                        row.fbar,
                        row.ssb,
                        ...(hasMedians ? [row.medianCatch, row.medianSsb] : []),
                      ].map((x) => formatted(x)),
                      percent(row.overfishing),
                      percent(row.overfished),
                    ].map((cell) => (
                      <td class="number">{cell}</td>
                    ))}
                  </tr>
                ))}
            </tbody>
          </table>
          <p class="caption">
            This is the path on which every future deviation is 0
            {hasMedians && ", beside the medians of simulated futures"}. The fourth year repeats the third.
          </p>
        </div>
      )}
    </div>
  );
}
