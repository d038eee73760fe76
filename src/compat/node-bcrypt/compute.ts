import { addonKey } from "../../bcrypt/addon-key.js";
import type { Input } from "../../bcrypt/eksblowfish.js";
import { formatHash, inputOf, type HashParams } from "../../bcrypt/hash-string.js";
import type { Password } from "../../bcrypt/key.js";
import { engine } from "../../engine/engine.js";
import { rejectWorded, worded } from "../common/errors.js";

function addonInput(password: Password, params: HashParams): Input {
  const key = addonKey(password, params.variant);
  const input = inputOf(key, params);
  key.fill(0);
  return input;
}

export function computeSync(password: Password, params: HashParams): string {
  const digest = worded(() => engine().runSync(addonInput(password, params)));
  return formatHash(params, digest);
}

export function compute(password: Password, params: HashParams): Promise<string> {
  const pending = engine().run(addonInput(password, params));
  return pending.then((digest) => formatHash(params, digest), rejectWorded);
}
