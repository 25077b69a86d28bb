import { type Matrix, rowTimes, type Vector } from "@wham-ts/autodiff";

/** Amounts by true age as amounts by read age. `error[a][b]` is the chance that age a is read as b. */
export function asRead(amounts: Vector, error: Matrix | undefined): Vector {
  return error ? rowTimes(amounts, error) : amounts;
}
