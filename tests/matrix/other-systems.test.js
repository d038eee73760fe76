// Both directions against the real programs. docs/migration-reference.md has the table that this holds true.
import { join } from "node:path";
import { verify } from "argon2";
import { argon2 } from "../../dist/built-by-npm-ci-in-the-clone/legacy.mjs";
import { createPolicy } from "../../dist/built-by-npm-ci-in-the-clone/passwords.mjs";
import { expect } from "chai";
import mongoose from "mongoose";
import { tableFunctions } from "../support/guide.js";
import { refusal } from "../support/outcome.js";
import { writeFiles } from "../support/packed.js";
import { run, scratchFolder } from "../support/process.js";
import { login } from "../support/rows.js";
import { startPostgres } from "./support/postgres.js";
import { OFFLINE, fromMatrix } from "./support/tools.js";
import { WORDPRESS, output, php, python } from "./support/writers.js";

const PASSWORDS = ["correct horse", "päss €😀 '$\""];
const LONG = "a long passphrase, ".repeat(6);

const passlib = (handler, using = "") => ({
  hash: (password) =>
    python(
      `from passlib.hash import ${handler} as h\nprint(h.using(rounds=4, ${using}).hash(argv[1]))`,
      password,
    ),
  accepts: async (password, stored) =>
    (await python(
      `from passlib.hash import ${handler} as h\nprint(h.verify(*argv[1:]))`,
      password,
      stored,
    )) === "True",
});

const django = (hasher) => {
  const start = `from django.contrib.auth.hashers import ${hasher} as H\nH.rounds = 4\nh = H()\n`;
  return {
    hash: (password) => python(`${start}print(h.encode(argv[1], h.salt()))`, password),
    accepts: async (password, stored) =>
      (await python(`${start}print(h.verify(*argv[1:]))`, password, stored)) === "True",
  };
};

/** Laravel turns `verify` on by default from version 11. */
const laravel = (code, ...args) =>
  php(
    `require "Illuminate/Hashing/autoload.php";
    $hasher = new Illuminate\\Hashing\\BcryptHasher(["rounds" => 4, "verify" => true]); ${code}`,
    ...args,
  );

describe("other systems", () => {
  let postgres;
  before(async () => (postgres = await startPostgres()));
  after(() => postgres?.stop());

  const pgCrypt = (password, salt) =>
    postgres.query("SELECT crypt(:'password', :'salt')", { password, salt });
  const phpCrypt = (password, salt) => php("echo crypt($argv[1], $argv[2]);", password, salt);
  const SIGN_BUG_SALT = "$2x$04$abcdefghijklmnopqrstuu";

  /** `reads` lists the variants of ours that it accepts, with `prefix` before them. */
  const SYSTEMS = {
    PHP: {
      hash: (password) =>
        php('echo password_hash($argv[1], PASSWORD_BCRYPT, ["cost" => 4]);', password),
      accepts: async (...args) =>
        (await php("echo password_verify($argv[1], $argv[2]);", ...args)) === "1",
      reads: ["2a", "2b", "2y"],
    },
    Laravel: {
      hash: (password) => laravel("echo $hasher->make($argv[1]);", password),
      accepts: async (...args) =>
        (await laravel(
          "try { echo $hasher->check($argv[1], $argv[2]); } catch (RuntimeException) {}",
          ...args,
        )) === "1",
      reads: ["2y"],
    },
    "PHP's $2x$": { hash: (password) => phpCrypt(password, SIGN_BUG_SALT) },
    "passlib's bcrypt": { ...passlib("bcrypt"), reads: ["2a", "2b", "2y"] },
    "passlib's bcrypt-sha256, version 1": { ...passlib("bcrypt_sha256", "version=1"), long: true },
    "passlib's bcrypt-sha256, version 2": { ...passlib("bcrypt_sha256"), long: true },
    "Django's bcrypt": {
      ...django("BCryptPasswordHasher"),
      prefix: "bcrypt$",
      reads: ["2a", "2b", "2y"],
    },
    "Django's bcrypt_sha256": { ...django("BCryptSHA256PasswordHasher"), long: true },
    htpasswd: {
      hash: async (input) => (await output("htpasswd", ["-niBC4", "user"], { input })).slice(5),
      async accepts(input, stored) {
        const folder = scratchFolder();
        writeFiles(folder, { users: `user:${stored}\n` });
        return (
          (await run("htpasswd", ["-vi", join(folder, "users"), "user"], { input })).code === 0
        );
      },
      reads: ["2a", "2b", "2y"],
    },
    pgcrypto: {
      hash: async (password) => pgCrypt(password, await postgres.query("SELECT gen_salt('bf', 4)")),
      accepts: async (password, stored) =>
        (await pgCrypt(password, stored).catch(() => "")) === stored,
      reads: ["2a"],
    },
    "pgcrypto's $2x$": { hash: (password) => pgCrypt(password, SIGN_BUG_SALT) },
  };

  for (const [name, { hash, accepts, reads, prefix = "", long }] of Object.entries(SYSTEMS)) {
    it(`we read, and upgrade, what ${name} writes`, async () => {
      const policy = createPolicy({ cost: 5, long: "prehash" });
      for (const password of long ? [...PASSWORDS, LONG] : PASSWORDS) {
        const stored = await hash(password);
        const { ok, next } = await login(policy, password, stored);
        expect([ok, await policy.verify(password, next)], stored).to.eql([true, true]);
        expect(await policy.verify(`${password}!`, stored), stored).to.equal(false);
      }
    });

    if (!reads) continue;
    if (!prefix) {
      it(`${name} still reads its hash after a default policy has raised the cost`, async () => {
        const [password] = PASSWORDS;
        const { next } = await login(createPolicy({ cost: 5 }), password, await hash(password));
        expect([next.slice(3, 7), await accepts(password, next)]).to.eql(["$05$", true]);
      });
    }

    it(`${name} reads our ${reads.join(", ")}`, async () => {
      for (const variant of ["2a", "2b", "2y"]) {
        for (const password of PASSWORDS) {
          const stored = prefix + (await createPolicy({ cost: 4, variant }).hash(password));
          const answers = await Promise.all([accepts(password, stored), accepts("wrong", stored)]);
          expect(answers, stored).to.eql([reads.includes(variant), false]);
        }
      }
    });
  }

  it("the guide's pre-hashes read what PHP makes of a password", async () => {
    const { phpTrim, wordPress, phpBB } = await tableFunctions();
    const STEPS = [
      [phpTrim, "trim($argv[2])"],
      [wordPress, 'trim($_POST["pass1"])'],
      [phpBB, "htmlspecialchars(trim($argv[2]), ENT_COMPAT)"],
    ];
    const folder = fromMatrix(".work/wordpress/usr/share/wordpress/");
    for (const [prehash, step] of STEPS) {
      const policy = createPolicy({ cost: 4, long: "prehash", prehashes: [prehash] });
      const code = `${WORDPRESS} wp_magic_quotes(); echo password_hash(${step}, PASSWORD_BCRYPT, ["cost" => 4]);`;
      for (const password of [...PASSWORDS, "\v <a&b\\>\f\u00a0\t\n"]) {
        const stored = await php(code, folder, password);
        const answers = [
          await policy.verify(password, stored),
          await policy.verify(`!${password}`, stored),
        ];
        expect(answers, step).to.eql([true, false]);
      }
    }
  });

  it("an error says what to pass of MongoDB's Binary, and that works", async () => {
    const { BSON } = mongoose.mongo;
    const policy = createPolicy({ cost: 4 });
    const row = { hash: Buffer.from(await policy.hash("a")) };
    const { hash } = BSON.deserialize(BSON.serialize(row));
    for (const binary of [hash, structuredClone(hash)]) {
      expect((await refusal(policy.verify("a", binary))).message).to.include("Pass its buffer");
      expect(await policy.verify("a", binary.buffer)).to.equal(true);
    }
  });

  it("we read both algorithms of Bun.password", async () => {
    const passwords = [...PASSWORDS, LONG, "a\ud83d", `${LONG}\udc00`];
    const code = `for (const password of ${JSON.stringify(passwords)}) {
      console.log(Bun.password.hashSync(password, { algorithm: "bcrypt", cost: 4 }), Bun.password.hashSync(password));
    }`;
    const lines = (
      await output(fromMatrix("node_modules/.bin/bun"), ["-e", code], { env: OFFLINE })
    ).split("\n");
    const policy = createPolicy({
      cost: 4,
      long: "prehash",
      prehashes: ["bun"],
      formats: [argon2(verify)],
    });
    for (const [at, password] of passwords.entries()) {
      for (const stored of lines[at].split(" ")) {
        const answers = [
          await policy.verify(password, stored),
          await policy.verify(`!${password}`, stored),
        ];
        expect(answers, stored).to.eql([true, false]);
      }
    }
  });

  it('passlib reads our long: "prehash"', async () => {
    const { accepts } = passlib("bcrypt_sha256");
    const stored = await createPolicy({ cost: 4, long: "prehash" }).hash(LONG);
    expect([await accepts(LONG, stored), await accepts(`${LONG}!`, stored)]).to.eql([true, false]);
  });
});
