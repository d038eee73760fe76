import sqlite from "node-sqlite3-wasm";

// The driver's lock is a folder beside the file. A signal must not end a query, and leave it there.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());

/** The table of users, in the SQLite file at `path`. */
export function openUsers(path) {
  const db = new sqlite.Database(path);
  db.exec("CREATE TABLE IF NOT EXISTS users (name TEXT PRIMARY KEY, hash TEXT NOT NULL)");

  // Every login runs this query. `all` reads to its end, where `get` would keep the file locked.
  const select = db.prepare("SELECT hash FROM users WHERE name = ?");
  const INSERT = "INSERT OR IGNORE INTO users (name, hash) VALUES (?, ?)";
  const UPDATE = "UPDATE users SET hash = ? WHERE name = ? AND hash = ?";

  return {
    hashOf: (name) => select.all([name])[0]?.hash,
    /** False if the name is taken. */
    add: (name, hash) => db.run(INSERT, [name, hash]).changes === 1,
    /** False if the row no longer holds `old`, so that a slow request cannot undo a newer change. */
    replaceHash: (name, old, next) => db.run(UPDATE, [next, name, old]).changes === 1,
  };
}
