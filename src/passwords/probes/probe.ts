// What a user's function does to passwords can only be found by trying it on made-up ones.
import { bytesOf, type Password } from "../../bcrypt/key.js";
import { timersEndWithRequest } from "../../host/event-loop.js";
import { hex, type Bytes } from "../common/bytes.js";
import { inSlices, unlessAborted } from "../common/waiting.js";
import type { Trial } from "./near.js";
import { resultTestOf, shapeOf, type Shape } from "./shape.js";

const PRINTABLE = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));
const BLANKS = ["\t", "\n", "\r", "\u00a0", "\u200b", "\u00ad", "\ufeff"];
/** Pairs and groups that a Unicode form, a case rule or a narrow encoding makes alike. */
const LETTERS = "é è É e\u0301 \ufb01 fi ß ss \uff21 \u0161 \u2019 € 中 文 😀 😁".split(" ");
const SEQUENCES = ["  ", "\r\n", "ab", "ba", "<i>", "%41", "&amp;", "''", "\\\\"];
const ENDS = [...BLANKS, " ", "0", "=", "/", ".", "'", '"'];

const BASE = "Ab1-wxyz";
const ALIKE = new Set([
  ...[...PRINTABLE, ...BLANKS, ...LETTERS, ...SEQUENCES].map((part) => `Ab1${part}-wxyz`),
  ...ENDS.map((end) => end + BASE),
  ...ENDS.map((end) => BASE + end),
]);

/** They share no start, end or length, so whatever their results share is the function's own. */
const UNALIKE = ["a", "B2", "9z~", "~Secret pass-word", "éclair ÿ", "中文", "long ".repeat(20)];

/** Below this, two passwords may share a checksum by chance. */
const LEAST_DIGEST_BYTES = 16;

export type Tried = (password: Password, index: number) => Password | Promise<Password>;

/** By the type of the password, since a function may treat text and bytes differently. */
type Answers<Answer> = Map<string, Answer | Promise<Answer | undefined>>;

/** Logins share one search and its answer. A search that found none is tried again later. */
async function remembered<Answer>(
  answers: Answers<Answer>,
  { password, signal }: Trial,
  search: () => Promise<Answer | undefined>,
): Promise<Answer | undefined> {
  const type = typeof password.value;
  const pending = answers.get(type) ?? search();
  // The promises of a request that has ended never settle.
  if (!timersEndWithRequest()) answers.set(type, pending);
  const answer = await unlessAborted(signal, () => pending);
  if (answer === undefined) answers.delete(type);
  else answers.set(type, answer);
  return answer;
}

/** What a function's results show, for many passwords that are alike. */
interface Survey {
  areDistinct: boolean;
  couldGive(result: Bytes): boolean;
}

export class Probe {
  private readonly shapes: Answers<Shape> = new Map();
  private readonly surveys: Answers<Survey> = new Map();

  constructor(private readonly tried: Tried) {}

  /** What its results look like, or nothing if it refuses too many passwords to tell. */
  shape(trial: Trial): Promise<Shape | undefined> {
    return remembered(this.shapes, trial, async () => {
      const results = await this.resultsFor(UNALIKE, trial);
      return results.length < UNALIKE.length - 2 ? undefined : shapeOf(results);
    });
  }

  /** Whether it can give this result for some password. Where that is not known, it can. */
  async couldGive(result: Bytes, trial: Trial): Promise<boolean> {
    return (await this.survey(trial))?.couldGive(result) ?? true;
  }

  /** Whether it tells apart all the passwords that systems are known to take for one. */
  async losesNothing(trial: Trial): Promise<boolean> {
    const digestBytes = (await this.shape(trial))?.length ?? Infinity;
    if (digestBytes < LEAST_DIGEST_BYTES) return false;
    return (await this.survey(trial))?.areDistinct ?? false;
  }

  /** Gives nothing if the function refuses too many passwords to tell. */
  private survey(trial: Trial): Promise<Survey | undefined> {
    return remembered(this.surveys, trial, async () => {
      const results = await this.resultsFor([BASE, ...ALIKE], trial);
      if (results.length < PRINTABLE.length) return undefined;
      const areDistinct = new Set(results.map(hex)).size === results.length;
      return { areDistinct, couldGive: resultTestOf(results) };
    });
  }

  private resultsFor(texts: readonly string[], { password }: Trial): Promise<Bytes[]> {
    // Other logins may wait for this, so no one login's signal ends it.
    return inSlices(undefined, async (pause) => {
      const results: Bytes[] = [];
      for (const [index, text] of texts.entries()) {
        await pause();
        try {
          results.push(bytesOf(await this.tried(like(password.value, text), index)));
        } catch {
          // A password that the function refuses is in no stored hash.
        }
      }
      return results;
    });
  }
}

/** The function may be written for text alone, or for a Buffer alone. */
export function like(typed: Password, text: string): Password {
  if (typeof typed === "string") return text;
  return (typed.constructor as Uint8ArrayConstructor).from(bytesOf(text));
}
