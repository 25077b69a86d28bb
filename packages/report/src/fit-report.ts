import { type Report, sectionsOf, under } from "./document.js";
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

/** Everything about one fit. It opens on whether to trust it, the status and the projections. */
export function fitReport(record: FitRecord): Report {
  const view = viewOf(record);
  const { name, years, ages } = record.result;
  return {
    title: name,
    subtitle: `Stock assessment, ${years.join("–")}, ages ${ages.join("–")}+`,
    sections: sectionsOf({
      Overview: overview(view),
      Data: [data(view), under("Cohorts", cohorts(view))],
      "Fit to the data": fits(view),
      Residuals: residuals(view),
      Population: population(view),
      Selectivity: selectivity(view),
      Growth: growth(view),
      Regions: regions(view),
      "Reference points": referencePoints(view),
      Retrospective: retrospective(view),
      Checks: checks(view),
      Simulations: simulations(view),
      Tables: listings(view),
      Model: configuration(view),
    }),
  };
}
