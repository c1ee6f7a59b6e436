class BitwiseNumber:
    def __init__(self, value):
        self.value = value

    def __invert__(self):
        return BitwiseNumber(~self.value)

    def __and__(self, other):
        return BitwiseNumber(self.value & other.value)

    def __repr__(self):
        return f"BitwiseNumber({self.value})"


five = BitwiseNumber(5)
print(~five)  # → BitwiseNumber(-6)
print(BitwiseNumber(7) & ~five)  # → BitwiseNumber(2)
