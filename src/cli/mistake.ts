import { messageOf } from "../support/refusal.js";

/** Something wrong with the arguments or the input. Its message never quotes a password. */
export class Mistake extends Error {}

export const EXIT_MISTAKE = 2;

export function mistakeAt(place: string, cause: unknown): Mistake {
  return new Mistake(`${place}: ${messageOf(cause)}`);
}
