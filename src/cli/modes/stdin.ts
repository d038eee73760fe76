// bcrypt --stdin
import { parseParams } from "../../compat/bcryptjs/salt.js";
import { isCost } from "../../support/choices.js";
import { costIn, type Command } from "../arguments/flags.js";
import { readPassword } from "../input/password.js";
import { checkedText } from "../input/text.js";
import { Mistake } from "../mistake.js";
import { warn } from "../output/terminal.js";
import { QUOTE_IT, checkedSalt, newSalt, printHash } from "./one-hash.js";

function isSalt(text: string): boolean {
  try {
    return isCost(parseParams(text).cost);
  } catch {
    return false;
  }
}

function saltIn(command: Command): string {
  const { argument = "10" } = command;
  if (/^[\d.+-]+$/.test(argument)) return newSalt(costIn(argument), command);
  if (isSalt(argument)) return checkedSalt(argument, command);
  throw new Mistake(`The argument is neither rounds nor a salt. ${QUOTE_IT}`);
}

export async function stdin(command: Command): Promise<number> {
  const salt = saltIn(command);
  const given = await readPassword("Password: ", "Again: ");
  const password = checkedText(given, "The password");
  if (Buffer.byteLength(password) >= 72) {
    throw new Mistake(
      "The password has 72 bytes or more, and bcrypt would accept it with any ending",
    );
  }
  if (!password) warn("the password is empty");
  if (password.includes("\n")) warn("the password holds a line end. See --lines");
  await printHash(password, salt, command);
  return 0;
}
