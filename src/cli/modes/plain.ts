// bcrypt <input> [rounds|salt]
import { truncates, type BcryptError } from "../../compat/bcryptjs/api.js";
import { messageOf } from "../../support/error.js";
import { isCost } from "../../support/validate.js";
import type { PlainCommand } from "../arguments/flags.js";
import { hashFlagIn } from "../arguments/parse.js";
import { didYouMean, modeBeforeHash, suggestFlag } from "../arguments/typos.js";
import { QUOTE_IT, checkedSalt, escaped, newSalt, printHash } from "../new-hash.js";
import { print, printError, warn } from "../output.js";
import { UsageError } from "../usage-error.js";

/** bcryptjs's command prints this line when it gets no arguments, and scripts may look for it. */
export const USAGE = "Usage: bcrypt <input> [rounds|salt]";

const EXIT_FAILURE = 1;
const IF_PASSWORD = "If it is the password, put -- before it";
const MIN_HASH_CHARS = 24;

/** These codes mean a hash that a shell expanded or a narrow column cut. */
const DAMAGED = ["ERR_STORED_DOLLARS_EATEN", "ERR_STORED_CUT_SHORT", "ERR_STORED_MALFORMED"];

/** stored.ts loads the policy, which an ordinary call must not wait for. */
const loadStored = (): Promise<typeof import("../input/stored.js")> => import("../input/stored.js");

/** A word such as "verify" is a mistyped flag only where a hash follows it. */
async function intendedFlag([input, ...others]: string[]): Promise<string | undefined> {
  const mode = modeBeforeHash(input);
  if (mode && others.length > 0) {
    const { wholeHashIn } = await loadStored();
    if (others.some(wholeHashIn)) return didYouMean([mode]);
  }
  return suggestFlag(input);
}

async function refuseMistypedFlag(values: string[]): Promise<void> {
  const advice = await intendedFlag(values);
  const cause = "The input looks like a mistyped flag, and was not hashed";
  if (advice) throw new UsageError(`${cause}. ${advice}. ${IF_PASSWORD}`);
}

/** Whoever gives --escape a hash wants that hash escaped, and not hashed again. */
async function hashToEscape(command: PlainCommand): Promise<string | undefined> {
  const { values, escape, variant, isLiteral } = command;
  if (!escape || isLiteral || variant || values.length > 1) return undefined;
  const { hashIn, wholeHashIn } = await loadStored();
  const found = hashIn(values[0]);
  if ("code" in found && DAMAGED.includes(found.code)) {
    const cause = "The input looks like a damaged hash. Put a hash in single quotes";
    throw new UsageError(`${cause}. ${IF_PASSWORD}`);
  }
  return wholeHashIn(values[0]);
}

function saltOf(command: PlainCommand): string {
  const [, second = "10"] = command.values;
  const late = command.values.slice(1).map(hashFlagIn).find(Boolean);
  if (late) throw new UsageError(`--${late} must come before the input`);
  const rounds = parseInt(second, 10);
  return rounds === Number(second) ? newSalt(rounds, command) : checkedSalt(second, command);
}

/** Most passwords are too short or too plain to be worth loading the policy for. */
async function isHashAlready(input: string): Promise<boolean> {
  if (input.length < MIN_HASH_CHARS || !input.includes("$")) return false;
  const { wholeHashIn } = await loadStored();
  return wholeHashIn(input) !== undefined;
}

async function warnOfLikelyErrors({ values, isLiteral }: PlainCommand): Promise<void> {
  const [input] = values;
  if (!isLiteral && input.startsWith("-")) {
    warn(
      `the input looks like a flag, but there is no such flag, so it was hashed. See --help. ${IF_PASSWORD}`,
    );
  }
  if (!isLiteral && values.length === 1 && isCost(Number(input))) {
    warn(
      `the only argument was hashed as the password, and not read as the rounds. See --stdin. ${IF_PASSWORD}`,
    );
  }
  if (values.length > 2) {
    warn(
      "arguments after the second were ignored. Put flags first, and put quotes around an input that has spaces",
    );
  }
  if (await isHashAlready(input)) warn("the input is a hash already. See --verify");
  if (truncates(input)) warn("only the first 72 bytes of the input count");
}

/** As in bcryptjs's command, rounds are clamped, extra arguments ignored, and a failure is 1. */
export async function plainForm(command: PlainCommand): Promise<number> {
  const [input, second] = command.values;
  if (input === undefined) {
    if (command.escape) throw new UsageError("--escape needs --stdin, --lines, an input or a hash");
    if (command.force) throw new UsageError("--force needs --stdin, --lines or an input");
    await print(USAGE);
    return EXIT_FAILURE;
  }
  if (input.includes("\ufffd") && !command.force) {
    const cause =
      "The input holds the replacement character U+FFFD, which stands in for any bytes that are not UTF-8";
    throw new UsageError(`${cause}. If the password really has it, put --force first`);
  }
  if (!command.isLiteral) await refuseMistypedFlag(command.values);
  const hash = await hashToEscape(command);
  if (hash) {
    await print(escaped(hash, command));
    return 0;
  }

  try {
    await printHash(input, saltOf(command), command);
  } catch (error) {
    const isAboutSalt = (error as BcryptError).code === "ERR_BCRYPT_SALT";
    const advice = isAboutSalt ? `. ${suggestFlag(second) ?? QUOTE_IT}` : "";
    printError(`bcrypt: ${messageOf(error)}${advice}`);
    return EXIT_FAILURE;
  }
  await warnOfLikelyErrors(command);
  return 0;
}
