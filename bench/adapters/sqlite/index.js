// better-sqlite3 is compiled for the Node that installed it. This gives the Express example the
// same calls on Node 24's own SQLite.
import { DatabaseSync } from "node:sqlite";

export default class Database extends DatabaseSync {
  pragma(text) {
    this.exec(`PRAGMA ${text}`);
  }

  prepare(sql) {
    const statement = super.prepare(sql);
    const firstColumn = (...values) => Object.values(statement.get(...values) ?? {})[0];
    return { run: (...values) => statement.run(...values), pluck: () => ({ get: firstColumn }) };
  }
}
