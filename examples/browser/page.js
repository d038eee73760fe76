/* global bcrypt */
const byId = (id) => document.getElementById(id);
const [password, cost, hash] = ["password", "cost", "hash"].map(byId);

/** A name or a key, as in ada:… and "hash": …, and the quotes of any language. */
const BEFORE_HASH = /^[^$]*[\s:=}"'`„‚\p{Pi}\p{Pf}](?=\$)/u;
/** A closing quote, or the next field of a list. */
const AFTER_HASH = /\\?[:,;"'`\p{Pi}\p{Pf}]/u;

const IF_EMPTY = "The password is empty.";
const IF_LONG = "Only the password's first 72 bytes were checked, so any ending would match.";
const IF_WRAPPED = "The hash was read without its extra characters, which a program must not get.";

async function makeHash(options) {
  const started = performance.now();
  const made = await bcrypt.hash(password.value, Number(cost.value), options);
  byId("made").value = made;
  byId("result").hidden = false;
  const time = `Hashed in ${Math.round(performance.now() - started)} ms.`;
  return password.value ? [time, "quiet"] : [`${time} ${IF_EMPTY}`, "warning"];
}

async function checkHash(options) {
  const stored = hashIn(hash.value);
  const fault = faultIn(stored);
  if (fault) return [fault, "warning"];
  const matches = await bcrypt.compare(password.value, stored, options);
  // A whole hash can hold three dots too, though few do.
  if (!matches && stored.includes("...")) {
    return ["No match, but the three dots may hide a part.", "warning"];
  }
  const sentences = [`The password above ${matches ? "matches" : "does not match"} this hash.`];
  if (!password.value) sentences.push(IF_EMPTY);
  if (matches && bcrypt.truncates(password.value)) sentences.push(IF_LONG);
  if (stored !== hash.value.trim()) sentences.push(IF_WRAPPED);
  return [sentences.join(" "), matches ? "good" : "bad"];
}

/** Undoes what config files, URLs, chats and word processors do to a hash. */
function hashIn(pasted) {
  const visible = pasted.replace(/\p{Cf}/gu, "");
  const withDollars = visible.replace(/\$\$|\\+(\$|u0024)|%24/g, "$");
  const unescaped = withDollars.replace(/\\+\/|%2F/gi, "/");
  const text = unescaped.replace(BEFORE_HASH, "");
  const [first, ...rest] = text.split(AFTER_HASH);
  // What follows may be a second hash, and an answer must not be about one of two.
  return rest.join().includes("$") ? text : first.trim();
}

/** `compare` answers false for most damage, which would look like a wrong password. */
function faultIn(text) {
  const isShortened = text.includes("…") || (text.includes("...") && text.length !== 60);
  if (isShortened) return "This hash has an ellipsis in it. Copy the whole hash.";
  const heads = [...text.matchAll(/\$2[aby]\$\d\d\$/g)];
  if (heads.length > 1) return "There is more than one hash here. Paste only one.";
  if (heads[0]?.index > 0) return "This hash has a prefix, and this page reads only plain bcrypt.";
  if (!/^\$2[aby]\$(0[4-9]|[12]\d|3[01])\$/.test(text.replace(/\s/g, ""))) {
    return "This is not a bcrypt hash. One starts like $2b$10$.";
  }
  if (/\s/.test(text)) return "This hash has a space or a line break in it. Remove it.";
  const stray = text.slice(7).search(/[^./A-Za-z\d]/);
  if (stray >= 0) return `Character ${stray + 8} of this hash does not belong there.`;
  if (text.length !== 60) return `A bcrypt hash has 60 characters, and this has ${text.length}.`;
  if (bcrypt.getRounds(text) > Number(cost.max)) {
    return `This hash has cost ${bcrypt.getRounds(text)}, and this page stops at ${cost.max}.`;
  }
}

/** Runs `work` when the form is sent. Any edit of `inputs` stops it, and takes its result away. */
function connect(form, inputs, work) {
  const parts = ["[type=submit]", "progress", ".cancel", "[role=status]", "#result"];
  const [submit, bar, cancel, status, result] = parts.map((part) => form.querySelector(part));
  let controller;

  function show(text, tone, isWorking = false) {
    status.textContent = text;
    status.className = tone;
    if (document.activeElement === cancel) submit.focus();
    bar.hidden = cancel.hidden = !isWorking;
  }

  function reset(text) {
    controller?.abort();
    if (result) result.hidden = true;
    show(text, "quiet");
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    reset("");
    controller = new AbortController();
    const { signal } = controller;
    show("Working…", "quiet", true);
    try {
      const [text, tone] = await work({ signal, onProgress: (done) => (bar.value = done) });
      show(text, tone);
      (result ?? status).scrollIntoView({ block: "nearest" });
    } catch (error) {
      if (!signal.aborted) show(`Something went wrong: ${error.message}`, "bad");
    }
  });
  cancel.addEventListener("click", () => reset("Cancelled."));
  for (const input of inputs) {
    input.addEventListener("input", () => reset(bar.hidden ? "" : "Stopped: the input changed."));
  }
}

async function copy() {
  const status = byId("make").querySelector("[role=status]");
  try {
    await navigator.clipboard.writeText(byId("made").value);
    status.textContent = "Copied.";
  } catch {
    getSelection().selectAllChildren(byId("made"));
    status.textContent = "The browser does not let this page copy. The hash is selected for you.";
  }
}

function start() {
  connect(byId("make"), [password, cost], makeHash);
  connect(byId("check"), [password, hash], checkHash);
  byId("copy").addEventListener("click", copy);
  cost.addEventListener("input", () => (byId("cost-value").textContent = cost.value));
  byId("show").addEventListener("change", ({ target }) => {
    password.type = target.checked ? "text" : "password";
  });
  password.addEventListener("input", () => {
    const isLong = bcrypt.truncates(password.value);
    byId("too-long").textContent = isLong ? "This is over 72 bytes. bcrypt ignores the rest." : "";
  });

  const kernel = bcrypt.status().kernel === "wasm" ? "WebAssembly" : "JavaScript";
  byId("kernel").textContent = `bcrypt-shoal, on its ${kernel} kernel.`;
  byId("not-loaded").hidden = true;
  byId("demo").hidden = false;
  password.focus();
}

if (window.bcrypt) start();
