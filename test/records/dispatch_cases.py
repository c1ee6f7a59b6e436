"""Which methods CPython calls, in which order, for generated pairs of classes."""
import operator

BINARY = ["or", "and", "xor", "lshift", "rshift", "add", "sub", "mul", "truediv", "mod", "pow"]
MIRROR = {"eq": "eq", "ne": "ne", "lt": "gt", "le": "ge", "gt": "lt", "ge": "le"}

# The base of each class, and the classes of the two operands.
RELATIONS = [
    ({"A": None}, "A", "A"),
    ({"A": None, "B": None}, "A", "B"),
    ({"A": None, "B": "A"}, "A", "B"),
    ({"A": None, "B": "A"}, "B", "A"),
    ({"A": None, "B": "A", "C": "A"}, "B", "C"),
    ({"A": None, "B": "A", "C": "B"}, "A", "C"),
]


def methods_for(entry):
    if entry in ("eq", "ne"):
        return ["eq", "ne"]
    if entry in MIRROR:
        return [entry, MIRROR[entry]]
    name = entry if entry in BINARY else entry[1:]
    return [name, "r" + name] + ([entry] if entry != name else [])


def run(entry, classes, left, right):
    calls, made = [], {}

    def method(label, answers):
        def body(self, other):
            calls.append(f"{label}:{self.side}")
            return label if answers else NotImplemented

        return body

    for name, spec in classes.items():
        members = {f"__{key}__": method(f"{name}.{key}", answers) for key, answers in spec["methods"].items()}
        made[name] = type(name, (made[spec["base"]],) if spec["base"] else (), members)
    a, b = made[left](), made[right]()
    a.side, b.side = "left", "right"
    try:
        result = getattr(operator, f"__{entry}__")(a, b)
    except TypeError as error:
        result = {"error": str(error).replace(" or pow()", "")}
    return calls, result


def cases(random):
    entries = BINARY + ["i" + name for name in BINARY] + list(MIRROR) * 2
    for _ in range(1200):
        entry = random.choice(entries)
        bases, left, right = random.choice(RELATIONS)
        classes = {
            name: {"base": base, "methods": {key: random.random() < 0.45 for key in methods_for(entry) if random.random() < 0.6}}
            for name, base in bases.items()
        }
        calls, result = run(entry, classes, left, right)
        yield {"entry": entry, "classes": classes, "left": left, "right": right, "calls": calls, "result": result}
