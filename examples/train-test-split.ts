// A train/test split: a mask and its inverse share out every row
import { arange } from "ts-dunder/array";

const samples = arange(16, "int32").reshape([8, 2]);
const held = (arange(8, "int32") & 3) == 3;

const [train, test] = [samples[~held], samples[held]];
console.log(train.shape.join("×"), test.shape.join("×")); // → 6×2 2×2
console.log(JSON.stringify(test.toArray())); // → [[6,7],[14,15]]
