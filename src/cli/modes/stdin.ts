// bcrypt --stdin
import { NO_FILES, costIn, type Command } from "../arguments/flags.js";
import { objectionTo } from "../input/doubts.js";
import { readPassword } from "../input/password.js";
import { checkedText } from "../input/text.js";
import { Mistake } from "../mistake.js";
import { QUOTE_IT, checkedSalt, newSalt, printHash } from "./one-hash.js";

const SALT = /^\$2[aby]?\$(0[4-9]|[12]\d|3[01])\$[./A-Za-z\d]{22}/;

function saltIn(command: Command): string {
  const { argument = "10" } = command;
  if (/^[\d.+-]+$/.test(argument)) return newSalt(costIn(argument), command);
  if (SALT.test(argument)) return checkedSalt(argument, command);
  throw new Mistake(`The argument is neither rounds nor a salt. ${QUOTE_IT}. ${NO_FILES}`);
}

function doubtAbout(password: string): string | undefined {
  if (password === "") return "The password is empty";
  return /[\r\n]/.test(password) ? "The input has more than one line. See --lines" : undefined;
}

export async function stdin(command: Command): Promise<number> {
  const salt = saltIn(command);
  const given = await readPassword("Password: ", "Again: ");
  const value = checkedText(given, "The password");
  const objection = objectionTo({ value, doubt: doubtAbout(value) }, command);
  if (objection) throw new Mistake(objection);
  await printHash(value, salt, command);
  return 0;
}
