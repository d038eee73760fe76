// The two modes that read a stored hash.
import { configure } from "../faces/bcryptjs/api.js";
import { createPolicy, inspect, type Inspection, type PasswordError } from "../passwords/index.js";
import { MAX_COST, MIN_COST } from "../support/choices.js";
import type { Command } from "./arguments.js";
import { Mistake } from "./mistake.js";
import { readPassword } from "./password.js";
import { followed, print, tell } from "./terminal.js";
import { checkedText } from "./text.js";

/** A shell can leave almost anything of a hash, or nothing. */
const PERHAPS_MANGLED = ["ERR_STORED_UNKNOWN", "ERR_STORED_EMPTY", "ERR_STORED_OTHER_ALGORITHM"];

function inspectArgument({ mode, argument }: Command): Inspection {
  if (argument === undefined) throw new Mistake(`--${mode} needs a hash, in single quotes`);
  try {
    return inspect(argument);
  } catch (error) {
    const { code, message } = error as PasswordError;
    if (!PERHAPS_MANGLED.includes(code)) throw error;
    const cause = message.split(". ")[0]; // The rest is advice for programs.
    const advice = argument.includes("$") ? "" : ". If it had dollar signs, use single quotes";
    throw Object.assign(new Mistake(cause + advice), { code });
  }
}

export async function inspectHash(command: Command): Promise<number> {
  const found = inspectArgument(command);
  const { format, variant, cost, pepperId } = found;
  const pepper = pepperId ? `\npepper: ${pepperId}` : "";
  const plain = `format: ${format}\nvariant: ${variant}\ncost: ${cost}${pepper}`;
  await print(command.json ? JSON.stringify(found) : plain);
  return 0;
}

export async function verify(command: Command): Promise<number> {
  if (inspectArgument(command).pepperId) {
    throw new Mistake("The hash is sealed with a pepper, which only its application has");
  }
  const password = await readPassword("Password: ");
  configure({ threads: 0 });
  // No one is timing this answer, so a failure needs no padding; and Ctrl-C is the cost limit.
  const policy = createPolicy({ cost: MIN_COST, maxCost: MAX_COST });
  const matches = await followed((onProgress) =>
    policy.verify(password, command.argument, { onProgress }),
  );
  // Old rows may hold any bytes. Without a match, though, a wrong encoding is the likelier cause.
  if (!matches) checkedText(typeof password === "string" ? password : undefined, "The password");
  if (process.stderr.isTTY)
    tell(matches ? "The password matches." : "The password does not match.");
  return matches ? 0 : 1;
}
