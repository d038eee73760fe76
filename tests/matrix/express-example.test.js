import { join } from "node:path";
import { expect } from "chai";
import { times } from "../support/outcome.js";
import { installed } from "../support/packed.js";
import { fromRoot } from "../support/paths.js";
import { scratchFolder } from "../support/process.js";
import { startService } from "./support/service.js";

describe("examples/express, after bcryptjs is swapped for the packed package", () => {
  const early = { name: "early", password: "pässword 😀" };
  let service;
  const status = async (path, body) => (await service.post(path, body)).status;

  before(async () => {
    const database = join(scratchFolder(), "users.db");
    service = await startService(fromRoot("node_modules/bcryptjs"), database);
    expect(await status("/register", early)).to.equal(201);
    await service.stop();
    service = await startService(join(await installed(), "node_modules/bcrypt-shoal"), database);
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
      '{"password": hunter2}',
    ]) {
      const response = await service.post("/register", body);
      expect(response.status).to.equal(400);
      expect((await response.text()) + service.output()).not.to.include("hunter2");
    }
  });
});
