// What later analyses add to the advice, as tidy rows: risks over several years, and profiles over given values.
import { succeeded } from "@wham-ts/diagnostics";
import type { Row } from "@wham-ts/plots/specs";
import type { FitRecord } from "./fit-record.js";
import { each } from "./rows.js";

/** By scenario, kind of reference point and year. The risks of any year are in every row. */
export const riskRows = ({ analyses }: FitRecord): Row[] =>
  each(analyses?.stochasticProjections?.scenarios, ({ years, risks, ssb }, scenario) =>
    each(risks, (own, kind) =>
      (own ? ssb : []).map((_, y) => ({
        scenario,
        kind,
        year: years[0] + y,
        overfishing: own.overfishing?.[y],
        overfished: own.overfished?.[y],
        atTarget: own.atTarget?.[y],
        everOverfishing: own.everOverfishing,
        everOverfished: own.everOverfished,
      })),
    ),
  );

/** A row for each point and each kind of reference point, with the last year's SSB and Fbar. A point that failed has one, with why. */
export const valueProfileRows = ({ analyses, result }: FitRecord): Row[] =>
  each(analyses?.valueProfiles, ({ isMultiplier, fitted, points }, parameter) =>
    points.flatMap((point): Row[] => {
      const at = {
        parameter,
        value: point.value,
        isMultiplier: String(isMultiplier),
        converged: String(point.converged),
      };
      if (!succeeded(point)) return [{ ...at, failure: point.failure }];
      const { nll, ssb, fbar, status } = point;
      const own = {
        ...at,
        nll,
        nllChange: nll - fitted.nll,
        year: result.years[1],
        ssb: ssb.value.at(-1),
        ssbLogSe: ssb.logSe.at(-1),
        fbar: fbar.value.at(-1),
        fbarLogSe: fbar.logSe.at(-1),
      };
      const judged = each(status, (standing, kind) =>
        standing
          ? [
              {
                ...own,
                kind,
                ssbRatio: standing.ssbRatio?.value,
                fRatio: standing.fRatio?.value,
                overfished: standing.overfished,
                overfishing: standing.overfishing,
              },
            ]
          : [],
      );
      return judged.length > 0 ? judged : [own];
    }),
  );
