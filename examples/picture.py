import numpy as np

y, x = np.indices((32, 48))
sky = [40 + y * 6, 60 + y, 200 - y * 4, y * 0 + 255]
image = np.dstack(sky).astype(np.uint8)
sun = (x - 24) ** 2 + (y - 16) ** 2 <= 64
image[sun] = [255, 220, 40, 255]

colours = image[:, :, :3]
colours[:] = ~colours
print(image[0, 0])  # → [215 195  55 255]

dark = image[:, :, 1] < 100
image[dark, 0] = 255
print(np.count_nonzero(dark))  # → 197
