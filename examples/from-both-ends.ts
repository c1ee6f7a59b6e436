// ~i from both ends: a[~i] mirrors a[i]
import { array, type NDArray, ones } from "ts-dunder/array";

function isPalindrome(a: NDArray<"int32", 1>): boolean {
  for (let i = 0; i < a.size / 2; i++) if (a[i] !== a[~i]) return false;
  return true;
}

function productOfOthers(a: NDArray<"int32", 1>): NDArray<"int32", 1> {
  const products = ones(a.size, "int32");
  for (let i = 0, before = 1, after = 1; i < a.size; i++) {
    products[i] *= before;
    products[~i] *= after;
    before *= a[i];
    after *= a[~i];
  }
  return products;
}

console.log(
  isPalindrome(array([1, 2, 3, 2, 1], "int32")),
  isPalindrome(array([1, 2], "int32")),
);
// → true false
console.log(productOfOthers(array([1, 2, 3, 4], "int32")));
// → array([24, 12,  8,  6], dtype=int32)
