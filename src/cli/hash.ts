// The two modes that hash one password.
import {
  configure,
  genSaltSync,
  hash,
  hashSync,
  truncates,
  type BcryptError,
} from "../faces/bcryptjs/api.js";
import { isCost, type NewVariant } from "../support/choices.js";
import { messageOf } from "../support/refusal.js";
import { costIn, hasLateVariant, type Command, type OldForm } from "./arguments.js";
import { USAGE } from "./help.js";
import { Mistake } from "./mistake.js";
import { readPassword } from "./password.js";
import { followed, print, tell } from "./terminal.js";
import { checkedText } from "./text.js";

const QUOTE_IT = "Put a salt in single quotes, or the shell will eat its dollar signs";

function newSalt(rounds: number, variant: NewVariant | undefined): string {
  return genSaltSync(rounds, variant?.[1] as "a" | "b" | "y" | undefined);
}

function checkVariant(salt: string, variant: NewVariant | undefined): string {
  if (!variant || salt.startsWith(`$${variant}$`)) return salt;
  throw new Mistake(`The salt is not of --variant ${variant}. ${QUOTE_IT}`);
}

async function printHash(password: string, salt: string): Promise<void> {
  configure({ threads: 0 }); // One hash gains nothing from a thread.
  await print(await followed((onProgress) => hash(password, salt, null, onProgress)));
}

/** As bcryptjs's command: rounds are clamped, extra arguments are ignored, and a failure is 1. */
export async function oldForm(command: OldForm): Promise<number> {
  const { values, variant } = command;
  const [input, second = "10"] = values;
  if (input === undefined) {
    await print(USAGE);
    return 1;
  }
  try {
    if (hasLateVariant(command)) throw new Mistake("--variant must come before the input");
    const rounds = parseInt(second, 10);
    const isRounds = rounds === Number(second);
    await printHash(input, isRounds ? newSalt(rounds, variant) : checkVariant(second, variant));
  } catch (error) {
    const isAboutSalt = (error as BcryptError).code === "ERR_BCRYPT_SALT";
    tell(`bcrypt: ${messageOf(error)}${isAboutSalt ? `. ${QUOTE_IT}` : ""}`);
    return 1;
  }
  if (truncates(input)) tell("bcrypt: warning: only the first 72 bytes of the input count");
  return 0;
}

/** Whether the drop-in takes this as a salt. It is tried at the lowest cost. */
function isSalt(text: string): boolean {
  const [, version, cost, rest] = /^(\$2[aby]?\$)(\d\d)([^]*)$/.exec(text) ?? [];
  if (!isCost(Number(cost))) return false;
  try {
    hashSync("", `${version}04${rest}`);
    return true;
  } catch {
    return false; // The drop-in's message would quote the start of what may be a password.
  }
}

function saltIn({ argument = "10", variant }: Command): string {
  if (/^[\d.+-]+$/.test(argument)) return newSalt(costIn(argument), variant);
  if (isSalt(argument)) return checkVariant(argument, variant);
  throw new Mistake(`The argument is neither rounds nor a salt. ${QUOTE_IT}`);
}

export async function stdin(command: Command): Promise<number> {
  const salt = saltIn(command);
  const given = await readPassword("Password: ", "Again: ");
  const password = checkedText(typeof given === "string" ? given : undefined, "The password");
  if (truncates(password)) {
    throw new Mistake("The password is longer than 72 bytes, and bcrypt would ignore the rest");
  }
  if (!password) tell("bcrypt: warning: the password is empty");
  if (password.includes("\n")) tell("bcrypt: warning: the password holds a line end. See --lines");
  await printHash(password, salt);
  return 0;
}
