import numpy as np

x = np.uint8(13)
flipped = ~x
print(np.binary_repr(flipped, 8))  # → 11110010
print(flipped, flipped.view(np.int8))  # → 242 -14

print(~18, ~-3)  # → -19 2
print(np.binary_repr(-14, 8), np.binary_repr(-5))  # → 11110010 -101
print([1, 2, 3, 4, 5, 6][~1])  # → 5
