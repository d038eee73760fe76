import { chmodSync, readdirSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { scratchFolder, succeed } from "../../support/process.js";

const INSTALLED = "/usr/lib/postgresql";

/** A PostgreSQL of our own with pgcrypto, on a socket in a scratch folder. */
export async function startPostgres() {
  const cwd = scratchFolder();
  chmodSync(cwd, 0o777);
  const bin = join(INSTALLED, readdirSync(INSTALLED).at(-1), "bin");
  // PostgreSQL refuses to run as root.
  const prefix = process.getuid() === 0 ? ["runuser", "-u", "postgres", "--"] : [];
  function call(name, args, input) {
    const [program, ...rest] = [...prefix, join(bin, name), ...args];
    return succeed(program, rest, { cwd, input, env: { PGCLIENTENCODING: "UTF8" } });
  }
  /** `sql` reads each of `values` as :'name'. */
  async function query(sql, values = {}) {
    const variables = Object.entries(values).map(([name, value]) => `--set=${name}=${value}`);
    const args = ["-h", cwd, "-XAt", "--set=ON_ERROR_STOP=1", ...variables, "postgres"];
    return (await call("psql", args, sql)).stdout.trim();
  }

  await call("initdb", ["-D", "data", "-E", "UTF8", "--locale=C", "--no-sync"]);
  await call("pg_ctl", ["-D", "data", "-l", "log", "-o", `-h '' -k ${cwd}`, "start"]);
  await query("CREATE EXTENSION pgcrypto");
  /** With these variables, any client finds this server. */
  const env = { PGHOST: cwd, PGUSER: prefix.length > 0 ? "postgres" : userInfo().username };
  return { query, env, stop: () => call("pg_ctl", ["-D", "data", "-m", "immediate", "stop"]) };
}
