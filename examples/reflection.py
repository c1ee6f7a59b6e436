class Metres:
    def __init__(self, value):
        self.value = value

    def __add__(self, other):
        return Metres(self.value + other.value) if isinstance(other, Metres) else NotImplemented

    def __rmul__(self, factor):
        return Metres(factor * self.value)


class Feet:
    def __init__(self, feet):
        self.feet = feet

    def __radd__(self, other):
        return Metres(other.value + self.feet * 0.3048)


print((3 * Metres(2)).value)  # → 6
print((Metres(1) + Feet(10)).value)  # → 4.048

try:
    Metres(1) + 5
except TypeError as error:
    print(error)  # → unsupported operand type(s) for +: 'Metres' and 'int'
