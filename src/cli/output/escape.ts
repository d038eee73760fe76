/** What a dollar sign must become, so that a kind of file does not read it as a variable. */
export const ESCAPES = { compose: "$$", dotenv: "\\$" };

export type Escape = keyof typeof ESCAPES;

export function escaped(hash: string, escape: Escape | undefined): string {
  return escape ? hash.split("$").join(ESCAPES[escape]) : hash;
}
