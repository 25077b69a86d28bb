import type { Item } from "@wham-ts/report";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Report } from "wham/browser";
import { valuesIn } from "../choices/chooser.js";
import { helper } from "../engine/client.js";
import { FaultList } from "../parts/fault-list.js";
import { ManualLink } from "../parts/manual-link.js";
import { Items } from "../parts/sections.js";
import { useAnswer } from "../parts/use-answer.js";
import { Waiting } from "../parts/waiting.js";
import type { Bench } from "../state/bench.js";
import { diagnose } from "../state/work.js";
import type { Run } from "../types.js";

/** What the report has under its headings about profiles. */
function profilesIn(report: Report | undefined): Item[] {
  return (report?.sections ?? []).flatMap(({ items }) => {
    let isUnder = false;
    return items.filter((item) => {
      if (item.type === "heading") isUnder = /profile/i.test(item.title);
      return isUnder;
    });
  });
}

export function Profiles({ bench, run, report }: { bench: Bench; run: Run; report: Report | undefined }): JSX.Element {
  const { value: all = [], faults } = useAnswer(() => helper.run("profilable", run.stored), []);
  const [path, setPath] = useState<string>();
  const [typed, setTyped] = useState<string>();
  const items = useMemo(() => profilesIn(report), [report]);
  const chosen = all.find((each) => each.path === path) ?? all[0];
  if (!chosen)
    return faults ? (
      <FaultList tone="bad" title="This fit cannot be profiled" faults={faults} />
    ) : (
      <Waiting>Loading…</Waiting>
    );
  const text = typed ?? chosen.suggested.join(", ");
  const values = valuesIn(text);
  const isWrong = values.some((each) => typeof each !== "number") || (values.length === 0 && !chosen.isEstimated);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    diagnose(bench, run, {
      kind: "profile",
      parameter: chosen.path,
      values: values as number[],
      isMultiplier: chosen.isMultiplier,
    });
  };
  const onPick = (own: string): void => {
    setPath(own);
    setTyped(undefined);
  };
  return (
    <div class="sections">
      <form class="panel" onSubmit={onSubmit}>
        <p class="caption">
          The model is refitted with one parameter held at each value, to show which data pull it which way, and what
          that does to the stock.
          {!all.some(({ label }) => label.startsWith("Steepness")) &&
            " To profile steepness, first go to Choices, set Recruitment to beverton-holt or ricker and The curve's parameters to steepness, and fit."}{" "}
          <ManualLink place="diagnostics.html" about="profiles" />
        </p>
        <div class="lines">
          <label>
            Parameter
            <select value={chosen.path} onChange={({ currentTarget }) => onPick(currentTarget.value)}>
              {all.map((each) => (
                <option key={each.path} value={each.path}>
                  {each.label}
                </option>
              ))}
            </select>
          </label>
          <label>
            {chosen.isMultiplier ? "Multiples of its values" : "Values"}
            <input
              type="text"
              value={text}
              placeholder={chosen.isEstimated ? "leave empty to span its 95% interval" : ""}
              aria-invalid={isWrong}
              onInput={({ currentTarget }) => setTyped(currentTarget.value)}
            />
            {isWrong && <span class="refusal">Give numbers, as in 0.1, 0.2, 0.3.</span>}
          </label>
        </div>
        <button type="submit" class="primary" disabled={isWrong || bench.state.busy !== undefined}>
          Run the profile
        </button>
      </form>
      <Items items={items} />
    </div>
  );
}
