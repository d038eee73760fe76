import Database from "better-sqlite3";

/** The table of users, in the SQLite file at `path`. */
export function openUsers(path) {
  const db = new Database(path);
  db.pragma("journal_mode = WAL");
  db.exec("CREATE TABLE IF NOT EXISTS users (name TEXT PRIMARY KEY, hash TEXT NOT NULL)");

  const select = db.prepare("SELECT hash FROM users WHERE name = ?").pluck();
  const insert = db.prepare("INSERT OR IGNORE INTO users (name, hash) VALUES (?, ?)");
  const update = db.prepare("UPDATE users SET hash = ? WHERE name = ? AND hash = ?");

  return {
    hashOf: (name) => select.get(name),
    /** False if the name is taken. */
    add: (name, hash) => insert.run(name, hash).changes === 1,
    /** False if the row no longer holds `old`, so that a slow request cannot undo a newer change. */
    replaceHash: (name, old, next) => update.run(next, name, old).changes === 1,
  };
}
