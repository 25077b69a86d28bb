import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import * as ad from "../src/index.js";

const kernel = (f) => ad.differentiate(([x]) => f(x), [1]);

test("a replayed root has the value and the derivatives of the cube root", () => {
  const f = kernel((a) => ad.root((x) => ad.sub(ad.mul(x, ad.square(x)), a), 2));
  expectClose([f.value([27]), f.gradient([27]), f.hessian([27]).values], [3, 1 / 27, -2 / 9 / 243], 1e-13);
});

test("a bracketed root is found where Newton's method diverges, and refused where there is none", () => {
  const flat = (a) => (x) => ad.sub(ad.logistic(x), a);
  expectClose(ad.bracketedRoot(flat(0.9), -5, 60), Math.log(9));
  expect(ad.bracketedRoot(flat(1.1), -5, 60)).toBeUndefined();
  const f = ad.differentiate(([a]) => ad.bracketedRoot(flat(a), -5, 60), [0.9]);
  expectClose(f.gradient([0.9]), [1 / 0.09]);
});

test("a bracketed root does not depend on the scale of its residual", () => {
  const tiny = (root) => (x) => ad.mul(1e-200, ad.sub(ad.exp(x), Math.exp(root)));
  expectClose(ad.bracketedRoot(tiny(0.9), 0, 1), 0.9);
  expect(ad.bracketedRoot(tiny(2), 0, 1)).toBeUndefined();
});
