import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { madeConvex } from "../src/convex.js";

const square = fc.array(between(-1, 1), { minLength: 36, maxLength: 36 }).map((x) => Matrix.from1DArray(6, 6, x));
const convexOf = (matrix) => madeConvex(matrix.to2DArray().map((row) => Float64Array.from(row))).map((row) => [...row]);

test("any symmetric matrix is left with no downward curvature, and of a like size", () => {
  forAll(square, (a) => {
    const symmetric = Matrix.add(a, a.transpose());
    const convex = new Matrix(convexOf(symmetric));
    expectClose(convex.to2DArray(), convex.transpose().to2DArray());
    const { realEigenvalues } = new EigenvalueDecomposition(convex, { assumeSymmetric: true });
    expect(Math.min(...realEigenvalues)).toBeGreaterThan(-1e-9);
    expect(convex.norm()).toBeLessThanOrEqual(20 * symmetric.norm());
  });
});

test("a convex matrix stays as it is, and a concave one changes its sign", () => {
  forAll(square, (a) => {
    const convex = a.mmul(a.transpose());
    expectClose([convexOf(convex), convexOf(convex.clone().neg())], [convex.to2DArray(), convex.to2DArray()]);
  });
});
