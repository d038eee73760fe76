/* global bcrypt */
const byId = (id) => document.getElementById(id);
const [password, cost, hash] = ["password", "cost", "hash"].map(byId);

/** As a hash has them in JSON, in Python, or after a word processor. */
const QUOTES = /^b?["'`“‘]|["'`”’][,;]?$/g;

async function makeHash(options) {
  const started = performance.now();
  const made = await bcrypt.hash(password.value, Number(cost.value), options);
  byId("made").value = made;
  byId("result").hidden = false;
  return [`Hashed in ${Math.round(performance.now() - started)} ms.`, "quiet"];
}

async function checkHash(options) {
  const stored = hash.value.trim().replace(QUOTES, "").trim();
  const fault = faultIn(stored);
  if (fault) return [fault, "warning"];
  const matches = await bcrypt.compare(password.value, stored, options);
  if (matches) return ["The password above matches this hash.", "good"];
  // A whole hash can hold three dots too, though few do.
  if (stored.includes("...")) return ["No match, but the three dots may hide a part.", "warning"];
  return ["The password above does not match this hash.", "bad"];
}

/** `compare` answers false for most damage, which would look like a wrong password. */
function faultIn(text) {
  const isShortened = text.includes("…") || (text.includes("...") && text.length !== 60);
  if (isShortened) return "This hash has an ellipsis in it. Copy the whole hash.";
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
