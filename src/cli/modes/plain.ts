// bcrypt <input> [rounds|salt]
import { truncates, type BcryptError } from "../../compat/bcryptjs/api.js";
import { isCost } from "../../support/choices.js";
import { messageOf } from "../../support/refusal.js";
import { escaped, type PlainCommand } from "../arguments/flags.js";
import { styleOptionIn } from "../arguments/parse.js";
import { adviceOnSlip, didYouMean, modeBeforeHash } from "../arguments/slips.js";
import { Mistake } from "../mistake.js";
import { print } from "../output/stdout.js";
import { tell, warn } from "../output/terminal.js";
import { USAGE } from "./help.js";
import { QUOTE_IT, checkedSalt, newSalt, printHash } from "./one-hash.js";

const EXIT_FAILURE = 1;

const IF_PASSWORD = "If it is the password, put -- before it";

const HOLDS_BCRYPT = /\$2[abxy]\$\d\d\$[./A-Za-z\d]{53}$/;

/** What is left of a hash that a shell expanded or a narrow column cut. */
const DAMAGED = ["ERR_STORED_DOLLARS_EATEN", "ERR_STORED_CUT_SHORT", "ERR_STORED_MALFORMED"];

/** It loads the policy, which an ordinary call must not wait for. */
const loadStored = (): Promise<typeof import("../input/stored.js")> => import("../input/stored.js");

async function refuseSlip([input, ...others]: string[]): Promise<void> {
  const mode = others.length > 0 && modeBeforeHash(input);
  const isBeforeHash = mode && others.some((await loadStored()).wholeHashIn);
  const advice = isBeforeHash ? didYouMean([mode]) : adviceOnSlip(input);
  if (!advice) return;
  throw new Mistake(`The input looks like a slip, and was not hashed. ${advice}. ${IF_PASSWORD}`);
}

/** Whoever gives --escape a hash wants that hash escaped, and not hashed again. */
async function hashToEscape(command: PlainCommand): Promise<string | undefined> {
  const { values, escape, variant, isLiteral } = command;
  if (!escape || isLiteral || variant || values.length > 1) return undefined;
  const { hashIn, wholeHashIn } = await loadStored();
  const found = hashIn(values[0]);
  if ("code" in found && DAMAGED.includes(found.code)) {
    const cause = "The input looks like a damaged hash. Put a hash in single quotes";
    throw new Mistake(`${cause}. ${IF_PASSWORD}`);
  }
  return wholeHashIn(values[0]);
}

function saltOf(command: PlainCommand): string {
  const [, second = "10"] = command.values;
  const late = command.values.slice(1).map(styleOptionIn).find(Boolean);
  if (late) throw new Mistake(`--${late} must come before the input`);
  const rounds = parseInt(second, 10);
  return rounds === Number(second) ? newSalt(rounds, command) : checkedSalt(second, command);
}

function warnOfDoubts({ values, isLiteral }: PlainCommand): void {
  const [input] = values;
  if (!isLiteral && input.startsWith("-")) {
    warn(`the input looks like a flag, but is none, and was hashed. See --help. ${IF_PASSWORD}`);
  }
  if (!isLiteral && values.length === 1 && isCost(Number(input))) {
    warn(`the only argument was hashed, and not read as the rounds. See --stdin. ${IF_PASSWORD}`);
  }
  if (values.length > 2) {
    warn("arguments after the second were ignored. Put flags first, and spaces in quotes");
  }
  if (HOLDS_BCRYPT.test(input)) warn("the input is a hash already. See --verify");
  if (truncates(input)) warn("only the first 72 bytes of the input count");
}

/** As bcryptjs's command: rounds are clamped, extra arguments are ignored, and a failure is 1. */
export async function plainForm(command: PlainCommand): Promise<number> {
  const [input, second] = command.values;
  if (input === undefined) {
    if (command.escape) throw new Mistake("--escape needs --stdin, --lines, an input or a hash");
    if (command.force) throw new Mistake("--force needs --stdin, --lines or an input");
    await print(USAGE);
    return EXIT_FAILURE;
  }
  if (input.includes("\ufffd") && !command.force) {
    const cause = "The input holds U+FFFD, which is what any text that is not UTF-8 arrives as";
    throw new Mistake(`${cause}. If it is right, put --force first`);
  }
  if (!command.isLiteral) await refuseSlip(command.values);
  const hash = await hashToEscape(command);
  if (hash) {
    await print(escaped(hash, command));
    return 0;
  }

  try {
    await printHash(input, saltOf(command), command);
  } catch (error) {
    const isAboutSalt = (error as BcryptError).code === "ERR_BCRYPT_SALT";
    const advice = isAboutSalt ? `. ${adviceOnSlip(second) ?? QUOTE_IT}` : "";
    tell(`bcrypt: ${messageOf(error)}${advice}`);
    return EXIT_FAILURE;
  }
  warnOfDoubts(command);
  return 0;
}
