import type { KeyPath } from "@wham-ts/formats";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import { toLinked } from "@wham-ts/laplace";
import { tryMovement } from "../contracts/behaviour.js";
import type { WrittenStock, WrittenVarying } from "../file/written.js";
import { MOVEMENT } from "../keys/stocks.js";
import type { Varying } from "../model/idioms.js";
import type { Move, Movement } from "../model/stock.js";
import { type Frame, seasonsOf } from "./frame.js";
import { resolveDeclared } from "./parameter.js";
import { keepsContract, startsOf } from "./plugin-forms.js";
import { ageElements, BY_YEAR_OR_AGE, resolveVarying } from "./varying.js";

type Written = NonNullable<WrittenStock["movement"]>;

function resolveRate(
  frame: Frame,
  path: KeyPath,
  given: WrittenVarying | undefined,
  declaration: ParameterDeclaration,
): Varying {
  const elements = ageElements(frame);
  return resolveVarying(frame, path, given, {
    ...declaration,
    elements,
    oneForAll: true,
    deviations: { axes: BY_YEAR_OR_AGE, sd: 1, elements, takes: ["only"] },
  });
}

function resolveMoves(
  frame: Frame,
  path: KeyPath,
  written: Written["moves"] = {},
  declaration: ParameterDeclaration,
): Move[] {
  const { reader, regions } = frame;
  const moves: Move[] = [];
  for (const [name, { from: origin, to: destination, seasons: when, ...rate }] of Object.entries(written)) {
    const here = [...path, name];
    const [from, to] = Object.entries({ from: origin, to: destination }).map(([key, region]) =>
      reader.need([...here, key], region, "Name a region.") === undefined
        ? -1
        : reader.find([...here, key], region ?? "", regions, "a region"),
    );
    const seasons = seasonsOf(frame, [...here, "seasons"], when);
    const varying = resolveRate(frame, here, rate, declaration);
    const twin = moves.find(
      (move) => move.from === from && move.to === to && move.seasons.some((season) => seasons.includes(season)),
    );
    if (from < 0 || to < 0) reader.spoiled.push(path.slice(0, -1));
    else if (from === to) reader.fault([...here, "to"], "is the region that the move starts from. Name another.");
    else if (twin)
      reader.fault(
        here,
        `joins the same regions in the same season as the move ${twin.name}. Keep one, or give them different seasons.`,
      );
    else if (varying.parameter.elements.some(({ value }) => value === 1) && declaration.link !== "log")
      reader.fault(
        [...here, "value"],
        'is 1, but must be below 1. To move every fish, write 0.5 here, and list the region and season under "mustLeave".',
      );
    else moves.push({ ...varying, name, from, to, seasons });
  }
  return moves;
}

export function resolveMovement(frame: Frame, path: KeyPath, written: Written): Movement {
  const { reader, regions } = frame;
  const name = written.form ?? written.timing ?? MOVEMENT.keys.timing.default;
  const form = frame.forms.movement[name];
  const listed = form.move ? ["moves", ...(form.timing === "sequential" ? ["mustLeave"] : [])] : ["seasons"];
  reader.allowOnly(path, written, ["form", "timing", ...listed, ...Object.keys(form.parameters)], `${name} movement`);
  if (reader.isSpoiled([...path, "form"])) reader.spoiled.push(path);
  if (written.timing && written.timing !== form.timing)
    reader.fault([...path, "timing"], `must be ${form.timing} with the form ${name}.`);
  const moves = form.move ? resolveMoves(frame, [...path, "moves"], written.moves, form.move) : [];
  if (form.move && Object.keys(written.moves ?? {}).length === 0 && !reader.isSpoiled([...path, "moves"]))
    reader.warn(path, 'has no "moves", so no fish move. List the moves, or remove it.', { name: "unused-key" });
  const open = form.move
    ? moves.flatMap(({ seasons }) => seasons)
    : seasonsOf(frame, [...path, "seasons"], written.seasons);
  const seasons = frame.seasons.map((_, t): number[] | null => (open.includes(t) ? [] : null));
  for (const [region, when] of Object.entries(written.mustLeave ?? {})) {
    const here = [...path, "mustLeave", region];
    const r = reader.find(here, region, regions, "a region");
    for (const t of r < 0 ? [] : seasonsOf(frame, here, when)) {
      if (
        moves.some(
          (move) =>
            move.from === r && move.seasons.includes(t) && move.parameter.elements.every(({ value }) => value > 0),
        )
      )
        seasons[t]?.push(r);
      else
        reader.fault(
          here,
          `leaves the fish in ${region} with nowhere to go in season ${t + 1}. Add a move from ${region} in that season.`,
        );
    }
  }
  const parameters = resolveDeclared(form.parameters, written, (key, given, declaration) =>
    resolveRate(frame, [...path, key], given, declaration),
  );
  const isSound = seasons.every(
    (mustLeave, season) =>
      !mustLeave ||
      keepsContract(frame, [...path, "form"], name, form, () =>
        tryMovement(form, {
          regions,
          season,
          mustLeave,
          parameters: startsOf(parameters),
          moves: moves
            .filter((move) => move.seasons.includes(season))
            .map(
              ({
                from,
                to,
                parameter: {
                  elements: [{ link, value }],
                },
              }) => ({ from, to, linked: toLinked(link, value) }),
            ),
        }),
      ),
  );
  return { form: name, parameters, moves, seasons: isSound ? seasons : seasons.map(() => null) };
}
