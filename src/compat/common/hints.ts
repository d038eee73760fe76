import { isBytes } from "../../bcrypt/key.js";
import { classOf, isThenable } from "../../support/values.js";

/** The likely cause of a wrong type. `given` maps what each argument is for to its value. */
export function hintFor(given: Record<string, unknown>): string | undefined {
  for (const [name, value] of Object.entries(given)) {
    if (isThenable(value)) return `The ${name} is a Promise. Is an await missing?`;
    if (name.startsWith("unused")) continue;
    if (value === undefined || value === null) {
      return `The ${name} is ${value}. Check that it was passed, and the name of its field.`;
    }
    if (name === "password" && typeof value === "number") {
      return "The password is a number. Convert it to a string first.";
    }
    const type = classOf(value);
    if (!type || (name === "password" && isBytes(value))) continue;
    const advice = name === "hash" ? " Convert it to a string first." : "";
    return `The ${name} is of type ${type}.${advice}`;
  }
  return undefined;
}
