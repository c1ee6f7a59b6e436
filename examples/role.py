from enum import Flag


class Role(Flag):
    read = 4
    write = 2
    execute = 1


owner = Role.read | Role.write | Role.execute
print(bool(~owner))  # → False

guest = owner & ~Role.write
print(guest.name, guest.value)  # → read|execute 5
print(guest in owner, Role.write in guest)  # → True False
