import { once } from "node:events";
import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { until } from "../../support/outcome.js";
import { scratchFolder, start, succeed } from "../../support/process.js";

/** A MariaDB of our own with one database, on a socket in a scratch folder. */
export async function startMariadb() {
  const folder = scratchFolder();
  const socket = join(folder, "socket");
  const { username } = userInfo();
  const own = ["--no-defaults", `--datadir=${folder}/data`, `--user=${username}`];
  await succeed("mariadb-install-db", [...own, "--skip-test-db"]);
  const serverFlags = [...own, `--socket=${socket}`, "--skip-networking", "--skip-grant-tables"];
  const server = start("/usr/sbin/mariadbd", serverFlags, { stdio: "ignore" });
  await until(() => existsSync(socket));

  const clientFlags = ["--no-defaults", `--socket=${socket}`, "--default-character-set=utf8mb4"];
  await succeed("mariadb", clientFlags, { input: "CREATE DATABASE app CHARACTER SET utf8mb4" });
  async function query(sql, flags = []) {
    const { stdout } = await succeed("mariadb", [...clientFlags, ...flags, "app"], { input: sql });
    return stdout;
  }
  async function stop() {
    server.kill();
    await once(server, "exit");
  }
  return { folder, socket, query, stop };
}
