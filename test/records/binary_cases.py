"""Python's integers under a mask, and NumPy's binary_repr."""
import operator

import numpy

ARITHMETIC = {
    "or": operator.or_,
    "and": operator.and_,
    "xor": operator.xor,
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "truediv": operator.floordiv,
    "mod": operator.mod,
    "pow": operator.pow,
    "lshift": operator.lshift,
    "rshift": operator.rshift,
}
COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"]


def value_of(random, bits):
    return random.choice([0, 1, (1 << bits) - 1, 1 << (bits - 1)] + [random.getrandbits(bits) for _ in range(6)])


def cases(random):
    for bits in [1, 4, 8, 31, 32, 33, 53, 54, 64, 130]:
        mask = (1 << bits) - 1
        for name in list(ARITHMETIC) + COMPARISONS:
            for plain in [None, None, "left", "right"]:
                a, b = value_of(random, bits), value_of(random, bits)
                if name in ("pow", "lshift", "rshift"):
                    b = random.randrange(min(mask, bits + 3) + 1)
                if plain and random.random() < 0.4:
                    a, b = (-a - 1, b) if plain == "left" else (a, -b - 1)
                try:
                    if name == "pow" and b < 0:
                        raise ValueError
                    result = getattr(operator, name)(a, b) if name in COMPARISONS else str(ARITHMETIC[name](a, b) & mask)
                except (ValueError, ZeroDivisionError):
                    result = None
                yield {"bits": bits, "entry": name, "plain": plain, "a": str(a), "b": str(b), "result": result}
        for _ in range(8):
            a, steps = value_of(random, bits), random.randrange(-2 * bits, 2 * bits)
            digits = format(a, f"0{bits}b")
            signed = a - (a >> (bits - 1) << bits)
            yield {
                "bits": bits,
                "a": str(a),
                "steps": steps,
                "invert": str(~a & mask),
                "neg": str(-a & mask),
                "signed": str(signed),
                "rotated": str(int(digits[steps % bits :] + digits[: steps % bits], 2)),
                "counts": [a.bit_count(), bits - a.bit_length(), bits - len(digits.rstrip("0"))],
                "bytes": list(a.to_bytes((bits + 7) // 8, "big")),
                "repr": [numpy.binary_repr(signed), numpy.binary_repr(signed, bits + 2)],
            }
