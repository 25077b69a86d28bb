import { div, dot, mean, mul, type Real, sqrt, sub, times, type Vector } from "@wham-ts/autodiff";

/**
 * The polynomials of degrees 1 to `degree` that have mean 0, are orthogonal and have a sum of squares of 1 over `sample`.
 * They can be evaluated anywhere, and they are differentiated with the sample.
 */
function orthogonalPolynomials(sample: Vector, degree: number): (x: Real) => Real[] {
  const centre = mean(sample);
  const recurrence: { shift: Real; drag: Real }[] = [];
  const unscaled = (x: Real): Real[] => {
    const values = [1, sub(x, centre)];
    recurrence.forEach(
      ({ shift, drag }, j) => void values.push(sub(mul(sub(values[1], shift), values[j + 1]), mul(drag, values[j]))),
    );
    return values;
  };
  const squares: Real[] = [sample.length];
  for (let j = 1; j <= degree; j++) {
    const table = sample.map(unscaled);
    const p = table.map((values) => values[j]);
    squares.push(dot(p, p));
    if (j === degree) break;
    const centred = table.map((values) => values[1]);
    recurrence.push({ shift: div(dot(centred, times(p, p)), squares[j]), drag: div(squares[j], squares[j - 1]) });
  }
  const scales = squares.slice(1).map((each) => div(1, sqrt(each)));
  return (x) => times(unscaled(x).slice(1), scales);
}

/**
 * The term that a covariate's value adds. One coefficient is a plain slope, on values that are neither centred nor
 * scaled. More are those of a polynomial that is orthonormal over `sample`.
 */
export function covariateEffect(coefficients: Vector, sample: Vector): (x: Real) => Real {
  if (coefficients.length === 1) return (x) => mul(coefficients[0], x);
  const basis = orthogonalPolynomials(sample, coefficients.length);
  return (x) => dot(coefficients, basis(x));
}
