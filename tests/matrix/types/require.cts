/* eslint-disable @typescript-eslint/no-require-imports */
import bcrypt = require("bcrypt-shoal");
import addon = require("bcrypt-shoal/node-bcrypt");
import passwords = require("bcrypt-shoal/passwords");
import raw = require("bcrypt-shoal/raw");
import interop from "bcrypt-shoal";

const onMatch: bcrypt.Callback<boolean> = (error, matches) => void [error?.message, matches];
bcrypt.compare("a", interop.hashSync("a"), onMatch);
export const rounds: number = addon.getRounds(addon.genSaltSync());
export const stored: Promise<string> = passwords.createPolicy().hash("a");
export const salt: Promise<string> = raw.makeSalt({ from: "a" });
// @ts-expect-error The answer is a Promise.
export const forgotten: boolean = bcrypt.compare("a", "");
