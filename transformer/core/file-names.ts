export const TYPESCRIPT_FILE = /(?<!\.d)\.[cm]?tsx?$/;
export const JAVASCRIPT_FILE = /\.[cm]?jsx?$/;

export function isInLibrary(fileName: string): boolean {
  return fileName.includes("/node_modules/");
}
