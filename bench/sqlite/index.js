// better-sqlite3 has to be compiled. This gives the Express example the same calls on a build of
// SQLite for WebAssembly.
import sqlite from "node-sqlite3-wasm";

export default class Database extends sqlite.Database {
  /** On a file, that build makes and removes a folder as its lock for each query. */
  constructor() {
    super(":memory:");
  }

  pragma(text) {
    this.exec(`PRAGMA ${text}`);
  }

  prepare(sql) {
    const statement = super.prepare(sql);
    const firstColumn = (...values) => Object.values(statement.all(values)[0] ?? {})[0];
    return { run: (...values) => statement.run(values), pluck: () => ({ get: firstColumn }) };
  }
}
