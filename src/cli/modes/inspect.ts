// --inspect
import { BCRYPT } from "../../formats/catalog.js";
import { fieldsOf } from "../../formats/identify.js";
import type { Command } from "../arguments/flags.js";
import { hashInArgument } from "../input/hash-argument.js";
import { print, warn } from "../output.js";

export async function inspect(command: Command): Promise<number> {
  const { hash, inspection } = hashInArgument(command);
  const { format, variant, cost, pepperId } = inspection;
  const pepper = pepperId ? `\npepper: ${pepperId}` : "";
  const plain = `format: ${format}\nvariant: ${variant}\ncost: ${cost}${pepper}`;
  await print(command.json ? JSON.stringify(inspection) : plain);

  // --inspect is how people learn why compare is false, so it must say what it removed.
  if (hash.trim() !== command.argument!.trim()) {
    warn("a name, a colon, quotes or escapes were taken off. A program needs the hash alone");
  } else if (format === "bcrypt" && !fieldsOf(BCRYPT, command.argument!)) {
    warn("the hash is padded or encoded. compare needs its 60 characters alone");
  }
  return 0;
}
