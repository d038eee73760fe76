import bcrypt, { compare, genSalt, hash, status } from "bcrypt-shoal";
import type {
  CallOptions,
  Callback,
  JobEvent,
  ProgressCallback,
  RandomFallback,
} from "bcrypt-shoal";
import addon, { compare as addonCompare, type BcryptError } from "bcrypt-shoal/node-bcrypt";
import { use } from "bcrypt-shoal/node-bcrypt/promises";
import { argon2, legacyFormats, shaCrypt } from "bcrypt-shoal/legacy";
import { PasswordError, calibrate, createPolicy, inspect, isHash } from "bcrypt-shoal/passwords";
import { cryptRaw, makeSalt } from "bcrypt-shoal/raw";

const onHash: Callback<string> = (error, result) => void [error?.message, result?.length];
const onProgress: ProgressCallback = (done) => void done.toFixed();
const fallback: RandomFallback = (length) => new Array<number>(length);

const stored: string = await hash("a", await genSalt(10));
export const matches: boolean = await compare(new Uint8Array(1), stored);
export const kernel: "wasm" | "js" = status().kernel;
bcrypt.hash("a", 10, onHash, onProgress);
bcrypt.setRandomFallback(fallback);
const signal = { aborted: false, addEventListener() {} };
const options: CallOptions = { signal, onProgress, background: true };
export const later: Promise<string> = hash("a", 10, options);
export const maybe = (given?: CallOptions): Promise<boolean> => compare("a", stored, given);
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export const untyped = (callback: any): void => compare("a", stored, callback);
export const waited = ({ waitMs }: JobEvent): number => waitMs + status().completed;
// @ts-expect-error There is no such option.
await hash("a", 10, { singal: signal });
// @ts-expect-error A password is no number.
bcrypt.hashSync(1);
// @ts-expect-error There is no such kernel.
bcrypt.configure({ kernel: "native" });

// As `promisify` derives it, the function still takes bytes.
export const derived: Parameters<typeof hash> = [new Uint8Array(1), 10];
export const failing = (...[, , done]: Parameters<typeof genSalt>) => done(new Error());

use(Promise);
addon.configure({ truncation: "reject" });
addon.hash(new Uint8Array(1), 10, (error, made) => (error as BcryptError)?.code ?? made.length);
export const sameAsAddon: boolean = await addonCompare("a", addon.hashSync(new Uint8Array(1), 4));
// @ts-expect-error What is not known to be a password is none.
addon.compareSync(null as unknown, stored);
createPolicy({ prehashes: ["node-bcrypt"] });

const policy = createPolicy({ cost: 12, prehashes: ["bun", (password: string) => `${password}!`] });
export const ok: boolean = await policy.verify("a", undefined, {
  onUpgrade: (next) => next.length,
});
export const cost: number = inspect(stored).cost;
export const isLong = (error: unknown) =>
  error instanceof PasswordError && error.code === "ERR_PASSWORD_TOO_LONG";
createPolicy({ cost: (await calibrate()).cost });
// @ts-expect-error No cost is this high.
createPolicy({ cost: 32 });
// @ts-expect-error Nor this low.
createPolicy({ cost: 3 });
// @ts-expect-error A salt needs its order.
await policy.wrap("", { scheme: "md5", salt: "s" });

declare function verifyArgon2(hash: string, password: string, options?: object): Promise<boolean>;
const merged = createPolicy({
  prehashes: [
    "sha256-hex",
    { apply: (password: string, { salt }) => salt + password, exact: true },
  ],
  formats: [
    shaCrypt({ maxIterations: 10_000 }),
    ...legacyFormats,
    argon2(verifyArgon2, { maxMemoryKiB: 65_536 }),
    { identify: isHash, verify: () => false, upgrade: (password: string) => password === "" },
  ],
});
export const left: number = (await merged.report([await merged.strengthen(stored), null]))
  .needsRehash;
// @ts-expect-error It is a boolean or a function.
createPolicy({ formats: [{ identify: isHash, verify: () => false, upgrade: "false" }] });
createPolicy({
  digests: {
    bare: (bytes) => bytes.slice(),
    exact: { apply: (bytes) => bytes.slice(), exact: true },
  },
});
export const forms: number = status().kernelForms.length;
createPolicy({ minLength: 15, long: "prehash", prehashes: ["meteor"] });
export const cure = (error: PasswordError): string | undefined => error.diagnosis?.cure;
// @ts-expect-error A reader is called, for its options.
createPolicy({ formats: [shaCrypt] });

export const raw: Uint8Array = cryptRaw(4, new Uint8Array(16), new Uint8Array(1));
// @ts-expect-error A cost is whole.
await makeSalt({ cost: 4.5, from: "a" });
