// A program that was written for 3.1.0, and compiled against it. Add to it, and change nothing.
// A new member of an interface that users implement or mock must be optional.
import type { JobEvent, Status } from "bcrypt-shoal";
import { argon2, djangoPbkdf2, legacyFormats } from "bcrypt-shoal/legacy";
import type { Argon2Limits, Argon2Verify, IterationLimit } from "bcrypt-shoal/legacy";
import { PasswordError, createPolicy } from "bcrypt-shoal/passwords";
import type {
  Calibration,
  CustomFormat,
  Digest,
  FormatName,
  Inspection,
  LegacyFormat,
  Password,
  PasswordErrorCode,
  Pepper,
  Policy,
  PolicyOptions,
  Prehash,
  Report,
  SaltedPrehash,
  VerifyOptions,
  WrapOptions,
} from "bcrypt-shoal/passwords";

const inspection: Inspection = { format: "bcrypt", variant: "2b", cost: 4, pepperId: null };
const report: Report = {
  total: 0,
  formats: {},
  strengthened: {},
  costs: {},
  peppers: {},
  unsealed: 0,
  needsRehash: 0,
  noPassword: 0,
  unreadable: {},
  causes: {},
};

export const mock: Policy = {
  hash: async (password) => `mock:${password.length}`,
  verify: async (password, stored, options) => Boolean(password === stored && options?.onUpgrade),
  wrap: async (_digest, { scheme }) => scheme,
  reseal: async (stored) => String(stored),
  strengthen: async (stored) => String(stored),
  needsRehash: () => false,
  inspect: () => inspection,
  isHash: () => true,
  report: async () => report,
};
export const mockFactory: typeof createPolicy = () => mock;

export const mockError: PasswordError = {
  name: "PasswordError",
  message: "Too many",
  code: "ERR_MAX_PENDING",
};
export const thrown = new PasswordError("ERR_OPTIONS", "A message");
export class OwnError extends PasswordError {
  constructor(code: PasswordErrorCode) {
    super(code, "A message");
  }
}

export const mockStatus: Status = {
  kernel: "wasm",
  kernelFallback: null,
  threads: 0,
  threadKernels: [],
  maxThreads: 0,
  threadFallback: null,
  lanes: 4,
  running: 0,
  queued: 0,
  completed: 0,
  refused: 0,
  threadDeaths: 0,
};
export const mockEvent: JobEvent = { cost: 4, waitMs: 0, runMs: 1, outcome: "completed" };
export const mockCalibration: Calibration = { cost: 10, ms: 50 };

const custom: CustomFormat = {
  identify: (stored) => stored.startsWith("old:"),
  verify: (password, stored) => password === stored,
  upgrade: (password) => password.length > 0,
};
export const allows = ({ upgrade }: CustomFormat, password: Password) =>
  typeof upgrade === "boolean" ? upgrade : upgrade?.(password);

const digest: Digest = (input) => input;
const pepper: Pepper = { id: "1", key: new Uint8Array(32) };
const salted: SaltedPrehash = { apply: (password, { salt }) => salt + password.length };
const prehashes: Prehash[] = ["plain", "latin1", "sha256-hex", "bun", "node-bcrypt", salted];
const verifyArgon2: Argon2Verify = async (hash, password) => hash === password;
const limits: Argon2Limits & IterationLimit = { maxIterations: 5 };

const options: PolicyOptions<12> = {
  cost: 12,
  variant: "2b",
  long: "prehash",
  acceptTruncated: false,
  normalize: "NFC",
  maxCost: 14,
  maxPasswordBytes: 100,
  maxStoredLength: 300,
  peppers: [pepper],
  requireSealed: true,
  digests: { digest },
  formats: [custom, djangoPbkdf2(limits), argon2(verifyArgon2, limits), ...legacyFormats],
  prehashes,
};
export const formats: readonly (CustomFormat | LegacyFormat)[] = options.formats ?? [];
const policy: Policy = createPolicy(options);
createPolicy({ formats: [{ ...custom, upgrade: (password) => password.length > 0 }] });

const onLogin: VerifyOptions = { onUpgrade: (next) => next.length, background: true };
const onWrap: WrapOptions = { scheme: "md5", salt: "s", order: "salt-password" };
export const ok: boolean = await policy.verify("a", await policy.wrap("", onWrap), onLogin);
export const format: FormatName = policy.inspect(await policy.strengthen("")).format;
export const left: number = (await policy.report([null])).needsRehash;
