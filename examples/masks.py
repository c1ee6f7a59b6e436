import numpy as np

test = np.array([0, 1, 2, 5, 0], np.int32)
mask = np.isin(test, [0, 2])
print(mask)  # → [ True False  True False  True]
print(test[mask], test[~mask], test[~0])  # → [0 2 0] [1 5] 0

a = np.array([1, 2, 3, 4, np.nan])
print(a[~np.isnan(a)])  # → [1. 2. 3. 4.]

print(~np.array([13], np.uint8), ~np.array([True, False]))  # → [242] [False  True]
