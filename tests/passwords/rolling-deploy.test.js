// A model of "Changing a policy" in docs/migrating.md: two live servers share one table.
import bcrypt from "bcrypt-shoal";
import { legacyFormats } from "bcrypt-shoal/legacy";
import { createPolicy } from "bcrypt-shoal/passwords";
import { expect } from "chai";
import fc from "fast-check";
import { LEGACY_ROWS } from "../support/legacy-rows.js";
import { pepper } from "../support/rows.js";

/** Each owner always types the same. */
const OWNERS = ["ascii", "caf\u00e9", "cafe\u0301", "\ufb01sh e\u0301", "it's"];

const DROP_IN = {
  hash: (password) => bcrypt.hash(password, 4),
  verify: (password, stored) => bcrypt.compare(password, stored),
};

/** Each gives the new policy's options from the old one's, and keeps what that one needs. */
const CHANGES = {
  cost: (old) => ({ ...old, cost: 5, maxCost: 5 }),
  variant: (old) => ({ ...old, variant: "2y" }),
  long: (old) => ({ ...old, long: "prehash" }),
  normalize: (old) => ({ normalize: "NFKC", ...old }),
  pepper: (old) => ({ ...old, peppers: [pepper("new"), ...(old.peppers ?? [])] }),
  prehashes: (old) => ({ ...old, long: "prehash", prehashes: ["meteor", "plain"] }),
  formats: (old) => ({ ...old, formats: legacyFormats }),
};

const START = { cost: 4, maxCost: 4 };
const oldOptions = fc.record(
  {
    long: fc.constant("prehash"),
    normalize: fc.constantFrom("NFC", "NFKC"),
    peppers: fc.constant([pepper("old")]),
  },
  { requiredKeys: [] },
);

/** What a server runs before the change, and in each step. `old` is absent for plain `compare`. */
function deploymentsOf(old, changes) {
  const options = changes.reduce((sofar, name) => CHANGES[name](sofar), { ...START, ...old });
  const before = old ? createPolicy({ ...START, ...old }) : DROP_IN;
  const after = createPolicy(options);
  const peppers = options.peppers?.slice(0, 1);
  const last = createPolicy({ ...options, peppers, requireSealed: Boolean(peppers) });
  return {
    old: before,
    read: { hash: before.hash, verify: (password, stored) => after.verify(password, stored) },
    write: after,
    remove: last,
    async convert(stored) {
      const strengthened = await after.strengthen(stored);
      return peppers ? after.reseal(strengthened) : strengthened;
    },
  };
}

/** Resolves to whether the owner was let in. */
async function act(server, table, { owner, resets }) {
  const password = OWNERS[owner];
  if (resets) table[owner] = await server.hash(password);
  const onUpgrade = (next) => (table[owner] = next);
  return server.verify(password, table[owner], { onUpgrade }).catch(() => false);
}

/** Each request reaches one of the two deployments that are live. */
async function refusalsIn(servers, table, requests) {
  const refused = [];
  for (const request of requests) {
    if (!(await act(servers[request.server], table, request))) refused.push(request);
  }
  return refused;
}

const tableOf = ({ old }) => Promise.all(OWNERS.map((password) => old.hash(password)));

describe("a rolling deploy", () => {
  const owner = fc.nat(OWNERS.length - 1);
  const request = fc.record({ server: fc.nat(1), owner, resets: fc.boolean() });
  const traffic = fc.array(request, { minLength: 6, maxLength: 10 });
  const changes = fc.subarray(Object.keys(CHANGES), { minLength: 1 });
  const everyone = (server) => OWNERS.map((_, owner) => ({ server, owner }));

  it("in the guide's order refuses no owner, through rollbacks too", () => {
    async function check(before, names, requests) {
      const deployments = deploymentsOf(before, names);
      const { old, read, write, remove, convert } = deployments;
      const table = await tableOf(deployments);
      const expectAllIn = async (servers, at) =>
        expect(await refusalsIn(servers, table, [...requests[at], ...everyone(0)])).to.eql([]);

      await expectAllIn([old, read], 0);
      if (names.includes("formats")) table[0] = LEGACY_ROWS.django(OWNERS[0]);
      await expectAllIn([read, write], 1);
      for (const owner of OWNERS.keys()) table[owner] = await convert(table[owner]);
      expect(await refusalsIn([read], table, everyone(0))).to.eql([]);
      await expectAllIn([remove, write], 2);
    }
    const stages = fc.tuple(traffic, traffic, traffic);
    const before = fc.option(oldOptions, { nil: undefined, freq: 4 });
    const property = fc.asyncProperty(before, changes, stages, check);
    return fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / 2 });
  });

  it("that skips the first step refuses owners, as the guide's table says", async () => {
    const HARMFUL = {
      compare: ["long", "normalize", "pepper", "prehashes"],
      policy: ["cost", "normalize", "pepper"],
    };
    for (const [kind, expected] of Object.entries(HARMFUL)) {
      const harmful = [];
      for (const name of Object.keys(CHANGES)) {
        const deployments = deploymentsOf(kind === "policy" ? {} : undefined, [name]);
        const servers = [deployments.write, deployments.old];
        const requests = [...everyone(0), ...everyone(1)];
        const refused = await refusalsIn(servers, await tableOf(deployments), requests);
        if (refused.length > 0) harmful.push(name);
      }
      expect(harmful, kind).to.eql(expected);
    }
  });

  it("has no safe order for a change of Unicode form", async () => {
    const stored = await createPolicy({ cost: 4, normalize: "NFC" }).hash(OWNERS[3]);
    for (const normalize of ["NFKC", undefined]) {
      expect(await createPolicy({ cost: 4, normalize }).verify(OWNERS[3], stored)).to.equal(false);
    }
  });
});
