/** How `ts-dunder run` tells the loader in its child process of its flags. */
export const ENVIRONMENT = { trace: "TS_DUNDER_TRACE", tsconfig: "TS_DUNDER_TSCONFIG" } as const;
