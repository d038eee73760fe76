// Where the build puts the entries for each host.

/**
 * A clone that was never built has no code that could print advice. All that Node then shows is the
 * path of the missing entry, so that path says what to run.
 */
export const ENTRY_FOLDERS = {
  node: "dist/built-by-npm-ci-in-the-clone",
  portable: "dist/portable",
};
