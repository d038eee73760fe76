// The real programs that write each stored format. Each function takes a password.
import { cpSync } from "node:fs";
import argon2 from "argon2";
import { hashPassword } from "better-auth/crypto";
import { once } from "../../support/packed.js";
import { scratchFolder, succeed } from "../../support/process.js";
import { OFFLINE, fromMatrix } from "./tools.js";

export const output = async (...args) => (await succeed(...args)).stdout.trim();
export const php = (code, ...args) => output("php", ["-r", code, "--", ...args]);
// Debian's own Python is the one that sees Debian's packages.
export const python = (code, ...args) =>
  output("/usr/bin/python3", ["-c", `from sys import argv\n${code}`, ...args]);

const django = (hasher) => (password) =>
  python(
    `from django.contrib.auth.hashers import ${hasher} as H\nh = H()
if hasattr(h, "iterations"): h.iterations = 1000
if hasattr(h, "rounds"): h.rounds = 4
if hasattr(h, "memory_cost"): h.memory_cost = 1024
print(h.encode(argv[1], h.salt()))`,
    password,
  );

const passlib = (handler, using) => (password) =>
  python(
    `from passlib.hash import ${handler} as h\nprint(h.using(${using}).hash(argv[1]))`,
    password,
  );

export const WORDPRESS = `define("ABSPATH", $argv[1]); define("WPINC", "wp-includes");
  foreach (["load", "plugin", "formatting", "functions", "pluggable"] as $name) {
    require ABSPATH . WPINC . "/$name.php";
  }
  $_POST = ["pass1" => $argv[2]];`;

const wordpress = (before) => (password) =>
  php(
    `${WORDPRESS} ${before} echo wp_hash_password($_POST["pass1"]);`,
    fromMatrix(".work/wordpress/usr/share/wordpress/"),
    password,
  );

const htpasswd = (flag) => async (input) =>
  (await output("htpasswd", ["-ni", flag, "user"], { input })).slice("user:".length);

const mkpasswd =
  (...flags) =>
  (input) =>
    output("mkpasswd", ["--stdin", ...flags], { input });

const slappasswd = (scheme) => (password) => {
  const modules = ["-o", `module-load=${scheme === "{ARGON2}" ? "argon2" : "pw-sha2"}`];
  const choice = scheme === "{CRYPT}" ? ["-c", "$6$%.16s"] : ["-h", scheme];
  return output("/usr/sbin/slappasswd", [...modules, ...choice, "-s", password]);
};

const doveadm = (scheme) => (password) =>
  output("doveadm", ["-O", "pw", "-s", scheme, "-p", password]);

function dotnet(cwd, ...args) {
  const env = { ...OFFLINE, DOTNET_CLI_HOME: cwd, DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1" };
  return output(fromMatrix(".work/dotnet/lib/dotnet/dotnet"), args, { cwd, env });
}

const buildIdentity = once(async () => {
  const cwd = scratchFolder();
  cpSync(fromMatrix("dotnet"), cwd, { recursive: true });
  await dotnet(cwd, "build", "--disable-build-servers", "--output", "out");
  return cwd;
});

const aspNet = (mode) => async (password) =>
  dotnet(await buildIdentity(), "out/identity.dll", mode, password);

const each = (program, write, schemes) =>
  Object.fromEntries(schemes.map((scheme) => [`${program} ${scheme}`, write(scheme)]));

/** By the format that `report` names, and then by program. */
export const WRITERS = {
  "django-pbkdf2": each("Django", django, ["PBKDF2PasswordHasher", "PBKDF2SHA1PasswordHasher"]),
  phpass: {
    "WordPress, from a form": wordpress("wp_magic_quotes();"),
    "WordPress, from code": wordpress(""),
    "passlib phpass": passlib("phpass", "rounds=7"),
  },
  // No registry has phpBB, so PHP and passlib do its two steps.
  phpbb: {
    "passlib phpass, after PHP's htmlspecialchars": async (password) =>
      passlib(
        "phpass",
        'rounds=11, ident="H"',
      )(await php("echo trim(htmlspecialchars($argv[1], ENT_COMPAT));", password)),
  },
  "md5-crypt": {
    "htpasswd -m": htpasswd("-m"),
    "mkpasswd md5crypt": mkpasswd("--method=md5crypt"),
    ...each("doveadm", doveadm, ["MD5", "MD5-CRYPT"]),
  },
  "sha-crypt": {
    ...each("htpasswd", htpasswd, ["-2", "-5"]),
    "mkpasswd sha256crypt": mkpasswd("--method=sha256crypt", "--rounds=1234"),
    "mkpasswd sha512crypt": mkpasswd("--method=sha512crypt"),
    "slappasswd {CRYPT}": slappasswd("{CRYPT}"),
    ...each("doveadm", doveadm, ["SHA256-CRYPT", "SHA512-CRYPT.B64"]),
  },
  "ldap-digest": {
    "htpasswd -s": htpasswd("-s"),
    ...each("slappasswd", slappasswd, ["{SSHA}", "{MD5}", "{SMD5}", "{SHA384}", "{SSHA512}"]),
    ...each("doveadm", doveadm, ["SHA1", "SSHA256", "SHA512", "SSHA.HEX", "PLAIN-MD5", "LDAP-MD5"]),
  },
  "aspnet-identity": each("ASP.NET", aspNet, ["IdentityV2", "IdentityV3"]),
  "better-auth": { "better-auth": hashPassword },
  argon2: {
    "argon2 from npm": (password) => argon2.hash(password, { memoryCost: 1024 }),
    "Django Argon2PasswordHasher": django("Argon2PasswordHasher"),
    "slappasswd {ARGON2}": slappasswd("{ARGON2}"),
  },
  dovecot: each("doveadm", doveadm, ["BLF-CRYPT", "BLF-CRYPT.B64", "BLF-CRYPT.HEX"]),
};

const phpCrypt = (variant) => (password) =>
  php(
    `echo crypt($argv[1], "\\$$argv[2]\\$04\\$" . bin2hex(random_bytes(11)));`,
    password,
    variant,
  );

/** The same, for the formats that need no reader. */
export const BCRYPT_WRITERS = {
  bcrypt: {
    ...each("PHP's crypt", phpCrypt, ["2a", "2b", "2x", "2y"]),
    "passlib $2$": passlib("bcrypt", 'rounds=4, ident="2"'),
    "passlib $2b$": passlib("bcrypt", "rounds=4"),
    "mkpasswd bcrypt-a": mkpasswd("--method=bcrypt-a"),
    "htpasswd -B": htpasswd("-B"),
  },
  "django-bcrypt": each("Django", django, ["BCryptPasswordHasher"]),
  "django-bcrypt-sha256": each("Django", django, ["BCryptSHA256PasswordHasher"]),
  "passlib-bcrypt-sha256": {
    "passlib, version 1": passlib("bcrypt_sha256", "rounds=4, version=1"),
    "passlib, version 2": passlib("bcrypt_sha256", "rounds=4"),
  },
  ldap: {
    "slappasswd {CRYPT} with bcrypt": (password) =>
      output("/usr/sbin/slappasswd", ["-c", "$2b$04$%.22s", "-s", password]),
  },
};
