// A login service written for bcryptjs. Only package.json knows which library answers.
import { randomUUID } from "node:crypto";
import bcrypt from "bcryptjs";
import express from "express";
import { openUsers } from "./users.js";

const COST = 10;
// bcrypt reads 72 bytes, so it would accept a password of that length with any ending.
const MAX_PASSWORD_BYTES = 71;

const users = openUsers(process.env.DATABASE ?? "users.db");
// An unknown name is checked against this, so that it takes as long as a wrong password.
const decoy = await bcrypt.hash(randomUUID(), COST);

// Only bcrypt-shoal's main entry takes options, and only it has both of these functions.
const takesOptions = Boolean(bcrypt.status && bcrypt.getSalt);

/** Hashing stops when the client goes. */
function optionsFor(request) {
  return takesOptions ? { signal: request.clientGone } : undefined;
}

const hash = (request, password) => bcrypt.hash(password, COST, optionsFor(request));
const compare = (request, password, stored) =>
  bcrypt.compare(password, stored, optionsFor(request));

function refusal(status, message) {
  return Object.assign(new Error(message), { status, forClient: true });
}

function text(request, field) {
  const value = request.body?.[field];
  if (typeof value === "string" && value !== "") return value;
  throw refusal(400, `${field} must be text that is not empty`);
}

function newPassword(request, field) {
  const password = text(request, field);
  if (Buffer.byteLength(password) <= MAX_PASSWORD_BYTES) return password;
  throw refusal(400, `${field} must not be over ${MAX_PASSWORD_BYTES} bytes`);
}

async function authenticate(request) {
  const name = text(request, "name");
  const stored = users.hashOf(name);
  const matches = await compare(request, text(request, "password"), stored ?? decoy);
  if (stored && matches) return { name, stored };
  throw refusal(401, "Wrong name or password");
}

const app = express();

app.get("/health", (request, response) => response.json({ ok: true }));

app.use((request, response, next) => {
  const controller = new AbortController();
  request.clientGone = controller.signal;
  response.on("close", () => {
    if (!response.writableFinished) controller.abort();
  });
  next();
});
app.use(express.json({ limit: "4kb" }));

app.post("/register", async (request, response) => {
  const name = text(request, "name");
  const stored = await hash(request, newPassword(request, "password"));
  if (!users.add(name, stored)) throw refusal(409, "That name is taken");
  response.status(201).json({ name });
});

app.post("/login", async (request, response) => {
  const { name } = await authenticate(request);
  response.json({ name });
});

app.post("/change-password", async (request, response) => {
  const password = newPassword(request, "newPassword");
  const { name, stored } = await authenticate(request);
  if (!users.replaceHash(name, stored, await hash(request, password))) {
    throw refusal(409, "The password was changed meanwhile");
  }
  response.json({ name });
});

app.use((error, request, response, next) => {
  if (error.name === "AbortError") return; // There is nobody to answer.
  if (error.code === "ERR_BCRYPT_MAX_PENDING") {
    return response.status(503).json({ error: "Too many logins at once. Try again soon" });
  }
  if (!(error.status < 500)) return next(error);
  // The JSON parser's own message quotes the body, and with it the password.
  const message = error.forClient ? error.message : "The body must be JSON, of up to 4 kB";
  response.status(error.status).json({ error: message });
});

const server = app.listen(process.env.PORT ?? 3000, "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
