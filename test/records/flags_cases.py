"""What enum.Flag gives for sets with gaps, aliases, composites, masks, a zero member and wide bits."""
import enum

SETS = [
    {"R": 1, "W": 2, "X": 4},
    {"X": 4, "R": 1, "W": 2, "RW": 3, "Read": 1, "Nothing": 0},
    {"A": 2, "B": 16, "C": 1 << 29, "AB": 18},
    {"A": 1, "B": 2, "Mask": 255},
    {"Low": 1, "B30": 1 << 30, "B31": 1 << 31, "B32": 1 << 32, "B53": 1 << 53, "B100": 1 << 100},
]
BOUNDARIES = {"refuse": enum.STRICT, "keep": enum.KEEP, "drop": enum.CONFORM}


def pick(random, flag):
    value = flag(0)
    for member in flag.__members__.values():
        if random.random() < 0.35:
            value |= member
    return value


def cases(random):
    for members in SETS:
        written = {name: str(bits) for name, bits in members.items()}
        # A strict Flag refuses even its own results when they hold only a mask's unnamed bits.
        flag = enum.Flag("Set", members, boundary=enum.CONFORM if "Mask" in members else enum.STRICT)
        for _ in range(40):
            a, b = pick(random, flag), pick(random, flag)
            yield {
                "members": written,
                "a": str(a.value),
                "b": str(b.value),
                "or": str((a | b).value),
                "and": str((a & b).value),
                "xor": str((a ^ b).value),
                "invert": str((~a).value),
                "contains": b in a,
                "bool": bool(a),
                "eq": a == b,
                "names": [member.name for member in a if member is not None],
                "name": a.name,
            }
        if "Mask" in members:
            continue
        for rule, boundary in BOUNDARIES.items():
            flag = enum.Flag("Set", members, boundary=boundary)
            for bits in random.sample(range(64), 8) + [(1 << 100) | 1]:
                try:
                    result = str(flag(bits).value)
                except ValueError:
                    result = None
                yield {"members": written, "unknownBits": rule, "from": str(bits), "result": result}
