// Keeps every typed array that the packed package makes, and then looks for the password in them.
import { expect } from "chai";
import { inApplication } from "../support/packed.js";

/** Defines `traces`, which counts the arrays that hold "ssss…" now. Its text can run anywhere. */
function keepArrays() {
  const kept = [];
  for (const name of ["Int32Array", "Uint8Array"]) {
    globalThis[name] = new Proxy(globalThis[name], {
      construct: (Type, args) => kept[kept.push(new Type(...args)) - 1],
    });
  }
  // These make an array without asking the global for its constructor.
  const typedArray = Object.getPrototypeOf(Uint8Array.prototype);
  for (const name of ["slice", "map"]) {
    const original = typedArray[name];
    typedArray[name] = function (...args) {
      return kept[kept.push(original.apply(this, args)) - 1];
    };
  }
  const holdsPassword = (array) =>
    array.length > 0 && Buffer.from(array.buffer).includes("ssssssss");
  globalThis.keep = (array) => kept.push(array);
  globalThis.traces = () => kept.filter(holdsPassword).length;
}

/** Resolves to what `use` gives, and to the traces that are left afterwards. */
function watching(use, settings) {
  const body = `async (require, settings, warmUp) => {
    (${keepArrays})();
    const bcrypt = require("bcrypt-shoal");
    bcrypt.configure(settings);
    const during = await (${use})(require, bcrypt, "s".repeat(40), globalThis.traces);
    return { during, after: globalThis.traces() };
  }`;
  return inApplication(body, { data: settings });
}

function expectWiped({ during, after }) {
  expect(during, "traces during the work, which show that they can be seen").to.be.above(0);
  expect(after, "traces left").to.equal(0);
}

describe("no copy of a password is left", () => {
  for (const kernel of ["wasm", "js"]) {
    it(`by the drop-in, on the ${kernel} kernel`, async () => {
      const use = async (_, bcrypt, password, traces) => {
        const pending = bcrypt.hash(password, 4);
        const during = traces();
        await bcrypt.compare(password, await pending);
        bcrypt.hashSync(password, 4);
        bcrypt.truncates(password);
        bcrypt.configure({ maxCost: 4 });
        await bcrypt.hash(password, 5).catch(({ code }) => code);
        return during;
      };
      expectWiped(await watching(use, { kernel, threads: 0 }));
    });
  }

  it("by the addon's API and its pre-hash, also where a key's length wraps", async () => {
    const use = async (require, _, password, traces) => {
      const bcrypt = require("bcrypt-shoal/node-bcrypt");
      const { createPolicy } = require("bcrypt-shoal/passwords");
      const policy = createPolicy({ cost: 5, long: "prehash", prehashes: ["node-bcrypt"] });
      let during = 0;
      for (const typed of [password, password.repeat(7)]) {
        const pending = bcrypt.hash(typed, bcrypt.genSaltSync(4, "a"));
        during += traces();
        bcrypt.compareSync(typed, await pending);
        await policy.verify(typed, await pending, { onUpgrade() {} });
      }
      return during;
    };
    expectWiped(await watching(use, { threads: 0 }));
  });

  it("by the policy, after a hash, a login, an upgrade, a refusal or an abort", async () => {
    const use = async (require, _, password, traces) => {
      const { createPolicy } = require("bcrypt-shoal/passwords");
      const stored = await createPolicy({ cost: 4 }).hash(password);
      const policy = createPolicy({ cost: 5 });
      let during = 0;
      await policy.verify(password, stored, { onUpgrade: () => (during = traces()) });
      await policy.verify(`${password}!`, stored);
      await policy.verify(password, null);
      await policy.hash(password + password).catch(({ code }) => code);
      const signal = AbortSignal.timeout(20);
      await createPolicy({ cost: 25 })
        .hash(password, { signal })
        .catch(({ name }) => name);
      return during;
    };
    expectWiped(await watching(use, { threads: 0 }));
  });

  it("by pre-hashes, other spellings, custom formats or legacy readers", async () => {
    const use = async (require, bcrypt, text, traces) => {
      const { createPolicy } = require("bcrypt-shoal/passwords");
      const { legacyFormats } = require("bcrypt-shoal/legacy");
      const custom = {
        identify: (stored) => stored === "custom",
        verify: (typed) => typed[0] !== " ",
      };
      const peppered = (password) => `${password}pepper`;
      const policy = createPolicy({
        cost: 5,
        long: "prehash",
        acceptTruncated: false,
        prehashes: ["latin1", peppered, { apply: (password) => `${password}salt` }, "bun"],
        formats: [custom, ...legacyFormats],
      });
      const hashes = [
        ...[text, `${text}pepper`, text + text].map((key) => bcrypt.hashSync(key, 4)),
        `$wp${bcrypt.hashSync("", 4)}`,
        ...["custom", "unreadable", `$P$5${"a".repeat(30)}`, `$5$$${"a".repeat(43)}`],
        ...[
          `$1$$${"a".repeat(22)}`,
          `A${"A".repeat(65)}==`,
          `${"a".repeat(32)}:${"a".repeat(128)}`,
        ],
      ];
      let during = 0;
      const onUpgrade = () => (during = traces());
      const bytes = new TextEncoder().encode(text);
      for (const password of [text, bytes, `${text}'é`, text + text]) {
        for (const stored of hashes) {
          await policy.verify(password, stored, { onUpgrade }).catch(({ code }) => code);
        }
      }
      bytes.fill(0);
      return during;
    };
    expectWiped(await watching(use, { threads: 0 }));
  });

  it("in a string, when it came as bytes and the hash is unreadable", async () => {
    const found = await inApplication(async (require) => {
      const { createPolicy } = require("bcrypt-shoal/passwords");
      const seen = [];
      const decode = decodeURIComponent;
      globalThis.decodeURIComponent = (text) => (seen.push(decode(text)), seen.at(-1));
      await createPolicy()
        .verify(Buffer.from("hunter2"), Buffer.from("unreadable"))
        .catch(() => {});
      await createPolicy()
        .verify("hunter22", "unreadable")
        .catch(() => {});
      return [seen, RegExp.input.includes("hunter")];
    });
    expect(found).to.eql([["unreadable"], false]);
  });

  for (const kernel of ["wasm", "js"]) {
    it(`in a thread or its caller, on the ${kernel} kernel`, async () => {
      // The thread also keeps each key that arrives, and answers a question of the test's own.
      const spy = `(${keepArrays})();
        require("worker_threads").parentPort.on("message", ({ jobs = [], port }) => {
          for (const { key, checkpoint } of jobs) keep(key), keep(checkpoint?.state ?? key);
          port?.postMessage(traces());
        });`;
      const body = `async (require, { spy, kernel }, warmUp) => {
        (${keepArrays})();
        const threads = require("node:worker_threads");
        let worker;
        threads.Worker = new Proxy(threads.Worker, {
          construct: (Worker, [code, options]) => (worker = new Worker(spy + code, options)),
        });
        function ask() {
          const { port1, port2 } = new MessageChannel();
          worker.postMessage({ type: "cancel", id: -1, port: port2 }, [port2]);
          return new Promise((resolve) => port1.once("message", resolve));
        }
        const bcrypt = require("bcrypt-shoal");
        bcrypt.configure({ kernel, threads: 1 });
        await warmUp(bcrypt);

        const password = "s".repeat(40);
        let [during, answer] = [0];
        await bcrypt.hash(password, 25, null, () => {
          if (during > 0) throw new Error("stop");
          answer ??= ask().then((count) => ([during, answer] = [count]));
        }).catch(() => {});
        await bcrypt.hash(password, 4);
        return { during, after: (await ask()) + traces() };
      }`;
      expectWiped(await inApplication(body, { data: { spy, kernel } }));
    });
  }
});
