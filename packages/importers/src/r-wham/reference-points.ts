import { mapValues, positions } from "@wham-ts/model/lists";
import { averagedInputs, averageYearsOf, periodOf } from "./averages.js";
import type { Draft, Written } from "./draft.js";
import { option } from "./input.js";
import { hasYearlyMortality, type Stock } from "./stocks.js";

const RECRUITMENT = {
  1: { use: "estimated", isAnnual: true },
  2: { use: "estimated", isAnnual: false },
  3: { use: "predicted", isAnnual: true },
  4: { use: "predicted", isAnnual: false },
  5: { use: "expected", isAnnual: false },
};

/** `extra` has the regions with extra mortality. */
export function referencePointsOf(draft: Draft, stocks: readonly Stock[], extra: readonly number[]): Written {
  const { input, S, Y } = draft;
  const path = ["referencePoints"];
  const {
    recruitment: _recruitment,
    survival: _survival,
    ...inputs
  } = averagedInputs(draft, "avg_years_ind_static", stocks, extra);
  const averageYears = averageYearsOf(mapValues(inputs, (period) => period()));
  const { use, isAnnual } = option("XSPR_R_opt", input.number("XSPR_R_opt", 2), RECRUITMENT);
  const averaged = input.has("XSPR_R_avg_yrs") ? input.list("XSPR_R_avg_yrs") : positions(Y);
  const years = isAnnual ? "annual" : periodOf(draft, "XSPR_R_avg_yrs", averaged);
  if (["2B", "2C"].includes(input.layout) && stocks.some(({ written }) => hasYearlyMortality(written)))
    draft.differs(
      path,
      "M varies by year, and R WHAM's reference points average M over the wrong years. Here they use the averaging years. The fit itself is not affected.",
    );
  if (stocks.some(({ written }) => (written.movement as Written | undefined)?.timing === "simultaneous"))
    draft.differs(
      path,
      "With simultaneous movement, R WHAM's reference points and projections drop some of the moves. Here all are kept. The fit itself is not affected.",
    );
  const percents = input.list("percentSPR");
  if (percents.length > 1)
    draft.note(path, `Only the first value of data$percentSPR is imported, and not ${percents.slice(1).join(", ")}.`);
  const isWeighted = S > 1 && input.number("SPR_weight_type", 0) === 1;
  return {
    percentSpr: input.number("percentSPR"),
    averageYears,
    recruitment: { use, years },
    stockWeights: isWeighted
      ? Object.fromEntries(draft.stocks.map((name, s) => [name, input.data("SPR_weights", S)(s)]))
      : undefined,
  };
}
