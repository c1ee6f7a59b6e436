import numpy as np


class Matrix:
    def __init__(self, rows):
        self.rows = np.array(rows)

    def __invert__(self):
        return Matrix(np.linalg.inv(self.rows))

    def __mul__(self, other):
        return Matrix(self.rows @ other.rows)


a = Matrix([[4, 7], [2, 6]])
print((~a).rows.round(9).tolist())  # → [[0.6, -0.7], [-0.2, 0.4]]
print(np.allclose((a * ~a).rows, np.eye(2)))  # → True
