// Recognizes mistyped flags. Any other argument stays a password, so these rules are narrow.
import { FLAGS, takesText } from "./flags.js";

/** Matches --verfy, -stdin or --lines=12. Word processors turn two hyphens into a longer dash. */
const FLAG_LIKE = /^([-\u2010-\u2015\u2212]{1,3})([a-z][a-z_-]*)(?:[= ](.*))?$/i;

/** Matches --cost, --rounds=12 or --salt-rounds. */
const LONG_COST_FLAG =
  /^[-\u2010-\u2015]{1,2}(cost([-_]?factor)?|((salt|log)[-_]?)?rounds?|work[-_]?factor|strength|iterations)([= :]?\d+)?$/i;
/** Matches -c, mkpasswd's -R 12, or htpasswd's -nbBC 12. */
const SHORT_COST_FLAG = /^-([crR]|[nbBic]*C)([= ]?\d+)?$/;
const VERIFY_WORD =
  /^(password_?)?(verify|verification|check|checkpw|compare|validate|match|matches)(-?hash|sync)?$/;

const ROUNDS_ADVICE =
  "Give the rounds without a flag, as in: bcrypt --stdin 12, or bcrypt <input> 12";
/** A shorter start of a flag, such as "--li", is too easily something else. */
const MIN_ABBREVIATION = 3;
/** A short name after one dash is too easily a word that starts a password. */
const MIN_NAME_AFTER_ONE_DASH = 5;
const MODES_WITH_NUMBER = ["stdin", "lines", "calibrate", "report"];

/** Whether at most one letter is missing, added or wrong, or two neighbours are swapped. */
function isWithinOneTypo(typed: string, name: string): boolean {
  let at = 0;
  while (at < name.length && typed[at] === name[at]) at++;
  const left = typed.slice(at);
  const right = name.slice(at);
  const isMissing = left === right.slice(1);
  const isAdded = left.slice(1) === right;
  const isWrong = left.slice(1) === right.slice(1);
  const isSwapped = left === right.slice(1, 2) + right.slice(0, 1) + right.slice(2);
  return isMissing || isAdded || isWrong || isSwapped;
}

function isNear(dashes: string, typed: string, flag: string): boolean {
  if (typed === flag) return true;
  if (dashes === "-" && flag.length < MIN_NAME_AFTER_ONE_DASH) return false;
  if (isWithinOneTypo(typed, flag)) return true;
  if (dashes === "-") return false;
  const isAbbreviation = typed.length >= MIN_ABBREVIATION && flag.startsWith(typed);
  const isInflection = typed.startsWith(flag.slice(0, -1)) && /(ed|ing|ion)$/.test(typed);
  return isAbbreviation || (isInflection && typed.length <= flag.length + "cation".length);
}

function canTake(flag: string, value: string | undefined): boolean {
  if (value === undefined || takesText(flag)) return true;
  return MODES_WITH_NUMBER.includes(flag) && /^\d+$/.test(value);
}

function flagsNear(argument: string): string[] {
  if (/^--?v$/i.test(argument)) return ["verify", "version"];
  const [, dashes, name, value] = FLAG_LIKE.exec(argument) ?? [];
  if (!dashes) return [];
  return FLAGS.filter((flag) => isNear(dashes, name.toLowerCase(), flag) && canTake(flag, value));
}

export function didYouMean(flags: string[]): string {
  return `Perhaps you meant --${flags.join(" or --")}`;
}

/** What to type instead, if the argument is a near spelling of our flags or a cost flag of others. */
export function suggestFlag(argument: string): string | undefined {
  if (LONG_COST_FLAG.test(argument) || SHORT_COST_FLAG.test(argument)) return ROUNDS_ADVICE;
  const flags = flagsNear(argument);
  return flags.length > 0 ? didYouMean(flags) : undefined;
}

/** The mode that this word would stand for, were a whole hash to follow it. */
export function modeBeforeHash(argument: string): "verify" | "inspect" | undefined {
  if (/^--?(v|c|vrfy|test)$/i.test(argument)) return "verify";
  const word = argument.replace(/^-+/, "").toLowerCase();
  if (VERIFY_WORD.test(word) || isWithinOneTypo(word, "verify")) return "verify";
  return word === "inspect" ? "inspect" : undefined;
}
