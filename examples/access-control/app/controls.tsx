"use client";
import { useState } from "react";
import { publish } from "./actions";
import { Perm } from "./permissions";

/** Only plain data crosses from the server, so the flags come in their JSON form. */
export function Controls({ as, granted }: { as: string; granted: string }) {
  const [held, setHeld] = useState(Perm.fromJSON(granted));
  const [answer, setAnswer] = useState("");
  return (
    <>
      <p>The server granted {granted}. Tick a box to make the view believe otherwise.</p>
      {[...~Perm.none].map((flag) => (
        <label key={String(flag)}>
          <input type="checkbox" checked={flag in held} onChange={() => setHeld(held ^ flag)} />{" "}
          {String(flag)}{" "}
        </label>
      ))}
      <p>
        <textarea aria-label="Draft" defaultValue="A draft." readOnly={!(held & Perm.Write)} />
      </p>
      {held & Perm.Publish ? (
        <button type="button" onClick={async () => setAnswer(await publish(as))}>
          Publish
        </button>
      ) : null}
      <p role="status">{answer}</p>
    </>
  );
}
