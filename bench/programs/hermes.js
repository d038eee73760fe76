// Hermes cannot be sent tasks, so here both libraries take turns in one program.
import ours from "bcrypt-shoal";
import bcryptjs from "bcryptjs";
import { HASHES, PASSWORD, check } from "../tasks.js";

const ROUNDS = 20;
const times = { "bcrypt-shoal": [], bcryptjs: [] };

function time(library) {
  const started = Date.now();
  check(library.compareSync(PASSWORD, HASHES[6]), "Hermes");
  return Date.now() - started;
}

for (let round = 0; round < ROUNDS; round++) {
  times["bcrypt-shoal"].push(time(ours));
  times.bcryptjs.push(time(bcryptjs));
}
globalThis.print(JSON.stringify(times));
