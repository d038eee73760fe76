// Each dependent gets a hash that bcryptjs made, and tries the right password and a wrong one.
import { expect } from "chai";
import { HASH_OF_A } from "../support/known.js";
import { application, writeFiles } from "../support/packed.js";
import { inFreshProcess } from "../support/process.js";
import { shellWith, swap } from "./support/swap.js";

const VERSIONS = {
  "http-auth": "4.2.1",
  "verdaccio-htpasswd": "13.1.8",
  "@feathersjs/authentication-local": "5.0.50",
};

const LOGINS = {
  async "http-auth"(require) {
    const guard = require("http-auth").basic({ file: "htpasswd" });
    const server = require("node:http").createServer(guard.check((_, response) => response.end()));
    await require("node:events").once(server.listen(0, "127.0.0.1").unref(), "listening");
    return async (password) => {
      const headers = { authorization: `Basic ${btoa(`user:${password}`)}`, connection: "close" };
      return (await fetch(`http://127.0.0.1:${server.address().port}`, { headers })).ok;
    };
  },

  async "verdaccio-htpasswd"(require) {
    const logger = new Proxy({}, { get: () => () => {} });
    const config = { configPath: require("node:path").resolve("config.yaml") };
    const plugin = require("verdaccio-htpasswd").default({ file: "htpasswd" }, { logger, config });
    return (password) =>
      new Promise((resolve) =>
        plugin.authenticate("user", password, (_, groups) => resolve(!!groups)),
      );
  },

  async "@feathersjs/authentication-local"(require, hash) {
    const strategy = new (require("@feathersjs/authentication-local").LocalStrategy)();
    strategy.setName("local");
    strategy.setAuthentication({ configuration: { local: { passwordField: "password" } } });
    return (password) =>
      strategy.comparePassword({ password: hash }, password).then(
        () => true,
        (error) => (error.name === "NotAuthenticated" ? false : error.message),
      );
  },
};

describe("real dependents, with overrides", () => {
  let cwd;
  before(async function () {
    this.timeout(600_000);
    cwd = await application({ dependencies: { ...VERSIONS, bcryptjs: "3.0.3" } });
    const shell = await shellWith(cwd);
    await swap(cwd, "npm", shell);
    await shell("npm ci");
    writeFiles(cwd, { htpasswd: `user:${HASH_OF_A.replace("2b", "2y")}\n` });
  });

  for (const [name, makeLogin] of Object.entries(LOGINS)) {
    it(`${name} loads us, accepts the right password and refuses a wrong one`, async () => {
      const body = `async (require, hash) => {
        const ours = require("bcryptjs");
        let calls = 0;
        for (const name of ["compare", "compareSync"]) {
          const original = ours[name];
          ours[name] = (...args) => (calls++, original(...args));
        }
        const login = await Object.values({ ${makeLogin} })[0](require, hash);
        return [await login("a"), await login("b"), calls, ours.status().kernel];
      }`;
      expect(await inFreshProcess(body, { cwd, data: HASH_OF_A })).to.eql([true, false, 2, "wasm"]);
    });
  }
});
