"""numpy.linalg on random, badly scaled, ill-conditioned and permuted matrices."""
import numpy


def cases(random):
    for size in [1, 2, 3, 4, 7, 12]:
        for scale in [1.0, 1e-20, 1e20]:
            dense = numpy.array([[round(random.uniform(-9, 9), 2) for _ in range(size)] for _ in range(size)])
            hilbert = numpy.array([[1 / (i + j + 1) for j in range(min(size, 8))] for i in range(min(size, 8))])
            permuted = numpy.eye(size)[random.sample(range(size), size)]
            for matrix in (dense * scale, hilbert * scale, permuted * scale):
                right = [random.randrange(-9, 9) for _ in matrix]
                yield {
                    "matrix": matrix.tolist(),
                    "condition": float(numpy.linalg.cond(matrix)),
                    "inverse": numpy.linalg.inv(matrix).tolist(),
                    "determinant": float(numpy.linalg.det(matrix)),
                    "right": right,
                    "solution": numpy.linalg.solve(matrix, right).tolist(),
                }
