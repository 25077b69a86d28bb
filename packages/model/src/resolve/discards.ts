// The parts of a fleet's catch that are not its landings.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenFleet } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { DISCARDS } from "../keys/sources.js";
import { describeRuns } from "../lists.js";
import type { Fleet } from "../model/sources.js";
import type { Setting } from "./gear.js";
import { resolveParameter } from "./parameter.js";
import { resolveTotals } from "./series.js";
import { resolveCompositions } from "./sources.js";
import { ageElements, BY_YEAR, orOnBound, resolveVarying, SHARE } from "./varying.js";

export function resolveDiscards(
  setting: Setting,
  path: KeyPath,
  written: WrittenFleet,
  region: number,
): Pick<Fleet, "discards" | "unsorted"> {
  const { frame } = setting;
  const { reader } = frame;
  const { retention, discards = {}, unsorted } = written;
  if (retention === undefined) {
    for (const key of ["discards", "unsorted"] as const)
      if (written[key] && !reader.isSpoiled([...path, "retention"]))
        reader.fault(
          [...path, key],
          'needs a "retention", which says what share of the catch is landed. Name a block under "selectivity" for it.',
        );
    return {};
  }
  if (written.landings)
    reader.fault(
      [...path, "landings"],
      'cannot go with "retention", which already says what is landed. Keep one of the two.',
    );
  const at = (key: string): KeyPath => [...path, "discards", key];
  const { mortality, data, units = DISCARDS.keys.units.default, sdScale } = discards;
  const { totals, zeros } = data === undefined ? { totals: [], zeros: [] } : resolveTotals(frame, at("data"), data);
  if (zeros.length > 0)
    reader.warn(
      at("data"),
      `is 0 in ${describeRuns(zeros)}, which counts as unknown. If nothing was discarded, give those years a retention of 1.`,
      {
        name: "no-discards",
        years: zeros,
      },
    );
  const elements = ageElements(frame);
  return {
    discards: {
      mortality: resolveVarying(
        frame,
        at("mortality"),
        orOnBound(frame, at("mortality"), mortality, DISCARDS.keys.mortality.start),
        {
          link: SHARE,
          elements,
          oneForAll: true,
          oneOffset: true,
          deviations: { axes: BY_YEAR, sd: 1 },
        },
      ),
      units,
      sdScale: resolveParameter(frame, at("sdScale"), sdScale, { link: "log", ...declared(DISCARDS.keys.sdScale) }),
      totals,
      ...resolveCompositions(setting, [...path, "discards"], discards, region),
    },
    ...(unsorted && { unsorted: resolveCompositions(setting, [...path, "unsorted"], unsorted, region) }),
  };
}
