import withDunder from "ts-dunder/next";

export default withDunder({ turbopack: { root: process.cwd() } });
