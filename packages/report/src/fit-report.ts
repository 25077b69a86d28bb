import { type Report, sectionsOf, stamped, under } from "./document.js";
import type { FitRecord } from "./fit-record.js";
import { checks } from "./sections/checks.js";
import { cohorts } from "./sections/cohorts.js";
import { data } from "./sections/data.js";
import { fits } from "./sections/fits.js";
import { growth } from "./sections/growth.js";
import { configuration, listings } from "./sections/listings.js";
import { overview } from "./sections/overview.js";
import { population } from "./sections/population.js";
import { referencePoints } from "./sections/reference-points.js";
import { regions } from "./sections/regions.js";
import { residuals } from "./sections/residuals.js";
import { retrospective } from "./sections/retrospective.js";
import { selectivity } from "./sections/selectivity.js";
import { simulations } from "./sections/simulations.js";
import { viewOf } from "./sections/view.js";
import { stampOf } from "./status.js";

/** Everything about one fit. It opens on the advice sheet. If the fit did not converge, all that rests on it says so. */
export function fitReport(record: FitRecord): Report {
  const view = viewOf(record);
  const { name, years, ages } = record.result;
  const stamp = stampOf(record.result);
  const sections = sectionsOf({
    Overview: overview(view),
    "Reference points": referencePoints(view),
    Data: [data(view), under("Cohorts", cohorts(view))],
    "Fit to the data": fits(view),
    Residuals: residuals(view),
    Population: population(view),
    Selectivity: selectivity(view),
    Growth: growth(view),
    Regions: regions(view),
    Retrospective: retrospective(view),
    Checks: checks(view),
    Simulations: simulations(view),
    Tables: listings(view),
    Model: configuration(view),
  });
  return {
    title: name,
    subtitle: `Advice sheet and stock assessment, ${years.join("–")}, ages ${ages.join("–")}+`,
    stamp,
    sections: sections.map(({ title, items }) => ({
      title,
      items: title === "Data" || title === "Model" ? items : stamped(stamp, items),
    })),
  };
}
