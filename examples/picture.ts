// A picture
// Slices and masks work on a canvas's own bytes.
import { asarray, countNonzero, slice } from "ts-dunder/array";

// As `context.getImageData(0, 0, 48, 32)` gives it.
const [width, height] = [48, 32];
const imageData = { width, height, data: sunset() };

const all = slice();
const image = asarray(imageData.data).reshape([height, width, 4]);
const colours = image[all, all, slice(3)];

// Put the cursor on an operator to see the picture before and after.
const negative = ~colours;
colours[all] = negative;
console.log(imageData.data.slice(0, 4).join()); // → 215,195,55,255

// Turn the red channel full on, wherever there is little green.
const dark = image[all, all, 1] < 100;
image[dark, 0] = 255;
console.log(countNonzero(dark), image[16, 24, 0]); // → 197 255

function sunset(): Uint8ClampedArray {
  const bytes = new Uint8ClampedArray(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const isSun = (x - 24) ** 2 + (y - 16) ** 2 <= 64;
      const sky = [40 + y * 6, 60 + y, 200 - y * 4, 255];
      bytes.set(isSun ? [255, 220, 40, 255] : sky, (y * width + x) * 4);
    }
  }
  return bytes;
}
