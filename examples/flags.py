from enum import Flag


class Perm(Flag):
    Read = 1
    Write = 2
    Execute = 4


mine = Perm.Read | Perm.Write
print(mine.name)  # → Read|Write
print(~mine == Perm.Execute)  # → True

mine &= ~Perm.Write
print("may write" if mine & Perm.Write else "may not write")  # → may not write

print(bin(0b001 | 0b010), bin(~0b011))  # → 0b11 -0b100
