# Python's integers have no width, so a mask supplies one.
def mask(bits):
    return (1 << bits) - 1


print(format(~0b1010 & mask(4), "04b"))  # → 0101
print(~18 & mask(5), ~18 & mask(8))  # → 13 237
print((250 + 10) & mask(8))  # → 4
print(16 - int.from_bytes(b"\x13\x2e", "big").bit_length())  # → 3
