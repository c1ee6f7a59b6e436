// Loaded by `ts-dunder run`: a compile error is printed as the compiler would, and not as a crash of Node's loader.
process.on("uncaughtExceptionMonitor", (error: unknown) => {
  // The error may have been copied from the loader's thread, so its class says nothing.
  if (
    !(error instanceof Error) ||
    error.stack !== error.message ||
    !/\berror TS\d+: /.test(error.message)
  )
    return;
  console.error(error.message);
  process.exit(1);
});
