import type { MovementForm } from "@wham-ts/dynamics";

/** The regions lie in a row, and fish wander to each neighbour at one rate per year. */
const diffusion: MovementForm<"rate"> = {
  timing: "simultaneous",
  parameters: { rate: { link: "log", start: 0.3 } },
  matrix: ({ regions, parameters: { rate } }) =>
    regions.map((_, from) => regions.map((_, to) => (Math.abs(to - from) === 1 ? rate : 0))),
};

export default { movement: { diffusion } };
