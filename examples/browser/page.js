/* global bcrypt, readPasted */
const byId = (id) => document.getElementById(id);
const [password, cost, hash] = ["password", "cost", "hash"].map(byId);

const IF_EMPTY = "The password is empty.";
const IF_LONG = "Only the password's first 72 bytes were checked, so any ending would match.";
const IF_WRAPPED =
  "The page ignored extra characters here. Give your program only the hash itself.";

async function makeHash(options) {
  const started = performance.now();
  const made = await bcrypt.hash(password.value, Number(cost.value), options);
  byId("made").value = made;
  byId("result").hidden = false;
  const time = `Hashed in ${Math.round(performance.now() - started)} ms.`;
  return password.value ? [time, "quiet"] : [`${time} ${IF_EMPTY}`, "warning"];
}

async function checkHash(options) {
  const { stored, fault } = readPasted(hash.value, Number(cost.max));
  if (fault) return [fault, "warning"];
  const matches = await bcrypt.compare(password.value, stored, options);
  // A whole hash can hold three dots too, though few do.
  if (!matches && stored.includes("...")) {
    return [
      "No match. If the three dots stand for a missing part, paste the whole hash.",
      "warning",
    ];
  }
  const cautions = [];
  if (!password.value) cautions.push(IF_EMPTY);
  if (matches && bcrypt.truncates(password.value)) cautions.push(IF_LONG);
  if (stored !== hash.value.trim()) cautions.push(IF_WRAPPED);
  const answer = `The password above ${matches ? "matches" : "does not match"} this hash.`;
  const text = [answer, ...cautions].join(" ");
  if (!matches) return [text, "bad"];
  return [text, cautions.length > 0 ? "warning" : "good"];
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

/** A triple click also selects the line breaks after the hash, which would break it when pasted. */
function copyOnlyHash(event) {
  const made = byId("made").value;
  if (!made || String(getSelection()).trim() !== made) return;
  event.clipboardData.setData("text/plain", made);
  event.preventDefault();
}

function start() {
  connect(byId("make"), [password, cost], makeHash);
  connect(byId("check"), [password, hash], checkHash);
  byId("copy").addEventListener("click", copy);
  document.addEventListener("copy", copyOnlyHash);
  cost.addEventListener("input", () => (byId("cost-value").textContent = cost.value));
  byId("show").addEventListener("change", ({ target }) => {
    password.type = target.checked ? "text" : "password";
  });
  password.addEventListener("input", () => {
    const isLong = bcrypt.truncates(password.value);
    byId("too-long").textContent = isLong ? "This is over 72 bytes. bcrypt ignores the rest." : "";
  });

  const kernel = bcrypt.status().kernel === "wasm" ? "WebAssembly" : "JavaScript";
  byId("kernel").textContent = `bcrypt-shoal is hashing in ${kernel}.`;
  byId("demo").hidden = false;
  password.focus();
}

if (window.bcrypt && window.readPasted) start();
