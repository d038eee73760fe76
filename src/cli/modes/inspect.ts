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
    warn(
      "a user's name, quotes or escapes around the hash were ignored. Your program must pass the hash alone to compare",
    );
  } else if (format === "bcrypt" && !fieldsOf(BCRYPT, command.argument!)) {
    warn("the hash is padded or encoded. Your program must pass only its 60 characters to compare");
  }
  return 0;
}
