/* global bcrypt */
const byId = (id) => document.getElementById(id);
const [password, cost, hash] = ["password", "cost", "hash"].map(byId);

// A pasted hash of cost 31 would otherwise run for days.
bcrypt.configure({ maxCost: Number(cost.max) });
byId("kernel").textContent =
  `bcrypt-shoal, on its ${bcrypt.status().kernel === "wasm" ? "WebAssembly" : "JavaScript"} kernel.`;

/** `work` gets a progress callback, and resolves to a message and whether it is good news. */
function onSubmit(form, work) {
  const [button, bar, result] = ["button", "progress", ".result"].map((part) =>
    form.querySelector(part),
  );
  const show = (text, tone) =>
    Object.assign(result, { textContent: text, className: `result ${tone}` });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    // Not `disabled`, which would take the keyboard's focus away.
    if (button.ariaDisabled) return;
    button.ariaDisabled = "true";
    bar.value = 0;
    show("Working…", "quiet");
    try {
      const [text, good] = await work((done) => (bar.value = done));
      show(text, good ? "good" : "bad");
    } catch (error) {
      show(error.hint ? "That is not a bcrypt hash." : `${error.message}.`, "bad");
    }
    button.ariaDisabled = null;
  });
}

onSubmit(byId("make"), async (onProgress) => {
  const started = performance.now();
  hash.value = await bcrypt.hash(password.value, Number(cost.value), null, onProgress);
  clearCheck();
  return [`Done in ${Math.round(performance.now() - started)} ms. The hash is below.`, true];
});

onSubmit(byId("check"), async (onProgress) => {
  const stored = hash.value.trim();
  if (stored.length !== 60)
    return [`A bcrypt hash has 60 characters, and this has ${stored.length}.`, false];
  const typed = password.value;
  const matches = await bcrypt.compare(typed, stored, null, onProgress);
  if (typed !== password.value || stored !== hash.value.trim()) {
    return ["The text changed meanwhile. Check again.", false];
  }
  return [`The password above ${matches ? "matches" : "does not match"} this hash.`, matches];
});

/** A verdict must not outlive the text that it was about. */
function clearCheck() {
  byId("check").querySelector(".result").textContent = "";
  byId("check").querySelector("progress").value = 0;
}

hash.addEventListener("input", clearCheck);
password.addEventListener("input", () => {
  clearCheck();
  byId("too-long").textContent = bcrypt.truncates(password.value)
    ? "This is over 72 bytes. bcrypt ignores the rest."
    : "";
});
cost.addEventListener("input", () => (byId("cost-value").textContent = cost.value));
byId("show").addEventListener("change", ({ target }) => {
  password.type = target.checked ? "text" : "password";
});
