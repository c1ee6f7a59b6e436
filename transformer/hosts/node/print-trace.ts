// Loaded by `ts-dunder run --trace`. The trace goes to standard error, apart from the program's own output.
import { createRequire } from "node:module";
import { inspect } from "node:util";
import type * as Trace from "../../../runtime/protocol/trace.js";

// The program's own copy of the runtime is the one to listen to.
const { describeCall, onCall }: typeof Trace = createRequire(process.argv[1])("ts-dunder/trace");

onCall((call) =>
  console.error(
    describeCall(call, (value) =>
      inspect(value, { breakLength: Number.POSITIVE_INFINITY, compact: true }),
    ),
  ),
);
