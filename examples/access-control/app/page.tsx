import { Controls } from "./controls";
import { Perm, permissionsOf, ROLES } from "./permissions";

export default async function Page({ searchParams }: { searchParams: Promise<{ role?: string }> }) {
  const { role = "guest" } = await searchParams;
  const held = permissionsOf(role);
  return (
    <main>
      <h1>Access control</h1>
      <nav style={{ display: "flex", gap: "1rem" }}>
        View as
        {[...ROLES.keys()].map((name) => (
          <a key={name} href={`?role=${name}`} aria-current={name === role}>
            {name}
          </a>
        ))}
      </nav>
      {held & Perm.Read ? (
        <Controls as={role} granted={held.toJSON()} />
      ) : (
        <p>You may not read this page.</p>
      )}
    </main>
  );
}
