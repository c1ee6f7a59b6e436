export interface PluginOptions {
  /** The tsconfig to use for every file. By default each file uses the nearest one. */
  readonly tsconfig?: string;
}

// Each type is the least that its bundler asks for, so that no bundler's own types need be installed.

export type RollupStylePlugin = (options?: PluginOptions) => { name: string };
export type EsbuildPlugin = (options?: PluginOptions) => {
  name: string;
  setup(build: unknown): void;
};
export type WebpackStylePlugin = (options?: PluginOptions) => { apply(compiler: unknown): void };
