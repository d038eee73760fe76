import { join } from "node:path";
import { openUsers } from "../../examples/express/users.js";
import { expect } from "chai";
import { times, until } from "../support/outcome.js";
import { installed } from "../support/packed.js";
import { hashAt } from "../support/known.js";
import { fromRoot } from "../support/paths.js";
import { scratchFolder } from "../support/process.js";
import { startService } from "./support/service.js";

describe("examples/express, after bcryptjs is swapped for the packed package", () => {
  const early = { name: "early", password: "pässword 😀" };
  let service;
  const status = async (path, body) => (await service.post(path, body)).status;

  before(async () => {
    const database = join(scratchFolder(), "users.db");
    service = await startService(fromRoot("node_modules/bcryptjs"), { database });
    expect(await status("/register", early)).to.equal(201);
    await service.stop();
    service = await startService(join(await installed(), "node_modules/bcrypt-shoal"), {
      database,
    });
  });
  after(() => service?.stop());

  it("logs in a user whose hash bcryptjs stored", async () => {
    expect(await status("/login", early)).to.equal(200);
    expect(await status("/login", { ...early, password: "password" })).to.equal(401);
    expect(await status("/login", { ...early, name: "nobody" })).to.equal(401);
  });

  it("registers a name once, and changes its password", async () => {
    const user = { name: "new", password: "first" };
    expect([await status("/register", user), await status("/register", user)]).to.eql([201, 409]);
    expect(await status("/change-password", { ...user, password: "x", newPassword: "y" })).to.equal(
      401,
    );
    expect(await status("/change-password", { ...user, newPassword: "second" })).to.equal(200);
    expect(await status("/login", user)).to.equal(401);
    expect(await status("/login", { ...user, password: "second" })).to.equal(200);
  });

  it("gives each of a burst of logins its own answer", async () => {
    const attempts = times(48, (at) => (at % 3 ? early : { ...early, password: `guess ${at}` }));
    const statuses = await Promise.all(attempts.map((body) => status("/login", body)));
    expect(statuses).to.eql(attempts.map((body) => (body === early ? 200 : 401)));
  });

  it("refuses bad input without repeating it", async () => {
    for (const body of [
      {},
      { name: "a", password: ["hunter2"] },
      { name: "a", password: "hunter2".repeat(11) },
      { name: "a", password: "hunter2!".repeat(9) },
      '{"password": hunter2}',
    ]) {
      const response = await service.post("/register", body);
      expect(response.status).to.equal(400);
      expect((await response.text()) + service.output()).not.to.include("hunter2");
    }
  });
});

describe("examples/express, in a flood", () => {
  it("answers 503 while it is full, and frees the places of clients that have gone", async () => {
    const database = join(scratchFolder(), "users.db");
    // A login as this user takes days.
    openUsers(database).add("slow", hashAt(31));
    const library = join(await installed(), "node_modules/bcrypt-shoal");
    const env = { BCRYPT_MAX_PENDING: "3" };
    const { post, stop, output } = await startService(library, { database, env });
    const login = (name, signal) => post("/login", { name, password: "guess" }, signal);
    try {
      const leave = new AbortController();
      const flood = times(4, () => login("slow", leave.signal));
      expect((await Promise.race(flood)).status).to.equal(503);
      expect((await login("nobody")).status).to.equal(503);
      leave.abort();
      await Promise.allSettled(flood);
      await until(async () => (await login("nobody")).status === 401);
      expect(output()).to.match(/^Listening on \S+\n$/);
    } finally {
      await stop();
    }
  });
});
