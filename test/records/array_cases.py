"""NumPy's values, dtypes, shapes and refusals. Each case is a function's name, its operands and its options."""
import math
import operator
import warnings

import numpy as np

DTYPES = ["bool", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]
INTEGRAL = DTYPES[:9]
BINARY = ["or", "and", "xor", "lshift", "rshift", "add", "sub", "mul", "truediv"]
COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"]
SHAPES = [((4,), (4,)), ((7,), (7,)), ((2, 3), (3,)), ((2, 1), (1, 3)), ((), (3,)), ((), ()), ((0,), (1,)), ((2, 0), (0,)), ((2, 1, 2), (3, 1)), ((3,), (2,))]
FUNCTIONS = {
    "invert": np.invert,
    "logicalNot": np.logical_not,
    "isnan": np.isnan,
    "bitwiseAnd": np.bitwise_and,
    "bitwiseOr": np.bitwise_or,
    "bitwiseXor": np.bitwise_xor,
    "leftShift": np.left_shift,
    "rightShift": np.right_shift,
    "packbits": np.packbits,
    "unpackbits": np.unpackbits,
    "isin": np.isin,
}


def element(value):
    if isinstance(value, bool):
        return value
    if isinstance(value, int):
        return str(value) if abs(value) >= 2**53 else value
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return "-0" if value == 0 and math.copysign(1, value) < 0 else value


def encode(value):
    if isinstance(value, (np.ndarray, np.generic)):
        return {"dtype": value.dtype.name, "shape": list(value.shape), "data": [element(each) for each in value.ravel().tolist()]}
    return {"bigint": str(value)} if isinstance(value, int) and abs(value) >= 2**53 else value


def sample(random, dtype, shape, tame=False):
    if dtype == "bool":
        pool = [True, False]
    elif dtype.startswith("float"):
        pool = [0.0, 1.0, 2.5, 0.1, 100.0] + ([] if tame else [-0.0, -7.25, math.nan, math.inf, -math.inf, 2.0**24, 2.0**53, float(np.finfo(dtype).max), 1e-40])
    else:
        info = np.iinfo(dtype)
        pool = [0, 1, 2, 7, 33, info.max, info.max - 1, info.min, info.min + 1, random.randint(info.min, info.max)] + ([-1, -5] if info.min else [])
    return np.array([random.choice(pool) for _ in range(math.prod(shape))], dtype).reshape(shape)


def case(name, run, operands, **options):
    record = {"name": name, "operands": [encode(each) for each in operands]}
    if options:
        record["options"] = {key: encode(value) for key, value in options.items()}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            record["result"] = encode(run(*operands, **options))
    except (TypeError, ValueError, OverflowError, IndexError):
        record["result"] = None
    return record


def operation(entry, *operands):
    return case(f"operator.{entry}", getattr(operator, f"__{entry}__"), operands)


def function(name, *operands, **options):
    return case(name, FUNCTIONS[name], operands, **options)


def method(name, array, *operands):
    return case(f".{name}", lambda own, *rest: getattr(own, name)(*rest), (array, *operands))


def operators(random):
    for a in DTYPES:
        for b in DTYPES:
            for entry in BINARY + random.sample(COMPARISONS, 3) + ["i" + name for name in random.sample(BINARY, 2)]:
                left, right = random.choice(SHAPES[:3] * 3 + SHAPES)
                yield operation(entry, sample(random, a, left), sample(random, b, right))
        for scalar in [True, 0, 3, -1, 200, 300, 70000, 2**31, 2**63 - 1, 2**63, 1.5, 0.1]:
            for entry in random.sample(BINARY, 3) + [random.choice(COMPARISONS), "i" + random.choice(BINARY)]:
                pair = [sample(random, a, (4,)), scalar]
                # Against a bool array NumPy refuses an integer past int64, which is compared exactly here.
                if not (a == "bool" and scalar == 2**63 and entry in COMPARISONS):
                    yield operation(entry, *(pair if entry[0] == "i" or random.random() < 0.5 else pair[::-1]))
        for shape in [(9,), (), (0,), (2, 3)]:
            yield operation("invert", sample(random, a, shape))
            yield operation("neg", sample(random, a, shape))
            yield case("operator.bool", bool, [sample(random, a, shape)])
            yield case("operator.contains", operator.contains, [sample(random, a, shape), 1])


def functions(random):
    for _ in range(500):
        name = random.choice(list(FUNCTIONS)[:8])
        shapes = random.choice(SHAPES[:5])
        operands = [sample(random, random.choice(INTEGRAL * 3 + DTYPES), shape, tame=True) for shape in shapes[: FUNCTIONS[name].nin]]
        shape = np.broadcast_shapes(*(each.shape for each in operands))
        options = {}
        if random.random() < 0.6:
            options["out"] = sample(random, random.choice(DTYPES), random.choice([shape, shape, shape, (2, *shape), (5,)]), tame=True)
            if random.random() < 0.5:
                options["where"] = sample(random, random.choice(["bool"] * 9 + ["uint8"]), random.choice([shape, shape[-1:], ()]))
        if random.random() < 0.3:
            options["dtype"] = random.choice(DTYPES)
        # A test computes in its operand's dtype, so NumPy's strict castings concern only loops that it happens to lack.
        if random.random() < 0.5:
            options["casting"] = random.choice(["safe", "same_kind", "unsafe"] + ([] if name in ("isnan", "logicalNot") else ["no", "equiv"]))
        yield function(name, *operands, **options)


def membership(random):
    for a in DTYPES:
        for b in DTYPES:
            elements, members = sample(random, a, random.choice([(8,), (2, 4), (), (0,)] + [(8,)] * 3)), sample(random, b, random.choice([(6,), (2, 2), (0,), (6,)]))
            record = function("isin", elements, members, invert=random.random() < 0.3)
            # NumPy compares some pairs through floats. Python's own `==` is exact, which is what is promised here.
            exact = [(each in [member for member in members.ravel().tolist() if member == member]) != record["options"]["invert"] for each in elements.ravel().tolist()]
            if exact != record["result"]["data"]:
                record["result"]["data"], record["corrected"] = exact, True
            yield record


def packing(random):
    for _ in range(120):
        shape = random.choice([(0,), (), (5,), (16,), (37,), (2, 11), (9, 2), (2, 0), (2, 9, 2)])
        options = {key: random.choice(values) for key, values in {"axis": [0, 1, -1], "bitorder": ["big", "little"]}.items() if random.random() < 0.6}
        yield function("packbits", sample(random, random.choice(DTYPES), shape), **options)
        # With a count, NumPy leaves the output of an empty input uninitialised.
        if math.prod(shape) > 0 and random.random() < 0.5:
            options["count"] = random.choice([0, 3, 20, -3, -8, -400])
        yield function("unpackbits", sample(random, random.choice(["uint8"] * 9 + ["int8"]), random.choice([shape, (2,)])), **options)


def assign(array, key, value):
    array[key] = value
    return array


def indexing(random):
    for dtype in DTYPES:
        for shape in [(5,), (3, 2), (2, 2, 2), (0,), ()]:
            masks = [sample(random, "bool", each) for each in (shape[:1], shape, (4,))]
            for key in [random.randint(-6, 5), *masks, np.array([1, -1, 0], random.choice(["int8", "int64"])), np.array([[0], [random.randint(0, 4)]], "uint16"), np.array([1.0], "float32")]:
                yield operation("getitem", sample(random, dtype, shape), key)
                value = random.choice([1, 300, sample(random, random.choice(DTYPES), shape[1:], tame=True), sample(random, dtype, (3,))])
                if random.random() < 0.6:
                    yield case("assign", assign, [sample(random, dtype, shape), key, value])


def methods(random):
    for dtype in DTYPES:
        for to in DTYPES:
            # C leaves undefined the integer that a float out of range becomes.
            yield method("astype", sample(random, dtype, (5,), tame=to in INTEGRAL[1:]), to)
        for shape in [(), (0,), (6,), (2, 3), (2, 0), (2, 3, 2)]:
            for name in ["any", "all", "sum"]:
                yield method(name, sample(random, dtype, shape), *([random.randint(-2, 2)] if shape and random.random() < 0.6 else []))
        for shape in [(), (0,), (2, 0), (4,), (30,), (2, 3), (2, 2, 2)]:
            yield case("String", repr, [sample(random, dtype, shape, tame=random.random() < 0.4)])
        for bounds in [(5,), (2, 9, 3), (5, 0, -2), (0, 1, 0.3), (3, 3)]:
            yield case("arange", lambda *each: np.arange(*each[:-1], dtype=each[-1]), [*bounds, dtype])
    for dtype in ["float32", "float64"]:
        for length in [20, 300]:
            yield method("sum", np.array([round(random.uniform(-9, 9), 3) for _ in range(length)], dtype))
        for scale in [1, 1e-6, 1e7, 1e12]:
            yield case("String", repr, [np.array([random.uniform(0.1, 9) * scale for _ in range(12)], dtype)])
    for shape in [(1001,), (2, 600), (40, 30), (11, 10, 10)]:
        yield case("counting", lambda each: repr(np.arange(math.prod(each), dtype="int32").reshape(each)), [list(shape)])
    for shape in [[3, 2], [-1], [-1, 3], [4, -1], [-1, -1], [7], []]:
        yield method("reshape", sample(random, "int16", (6,)), shape)


def cases(random):
    for group in (operators, functions, membership, packing, indexing, methods):
        yield from group(random)
