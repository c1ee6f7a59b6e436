// Role
// A set of permissions: | grants, - revokes, and ~ gives what is missing.
import { Role } from "ts-dunder";

const owner = new Role({ read: true, write: true, execute: true });
console.log(~owner); // → Role(r=false, w=false, x=false)

const guest = owner - new Role({ write: true });
console.log(guest.toRwx(), guest.toOctal()); // → r-x 5
console.log(guest < owner, guest.can("write")); // → true false
