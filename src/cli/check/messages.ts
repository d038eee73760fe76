// Words a finding: its cause, what to do, and what --force would do.
import type { Finding, Kind } from "../input/entry.js";

const WITH_FORCE: Record<Kind, string> = {
  doubtful: "--force would hash it exactly as it is",
  "never a password": "--force would copy it unchanged",
  unusable: "--force would stop here too",
};

export function withForce(finding: Finding): string {
  return finding.withForce ?? WITH_FORCE[finding.kind];
}

export function described({ cause, advice }: Finding): string {
  return advice ? `${cause}. ${advice}` : cause;
}

/** MySQL has no CSV format, so the query writes the quotes itself. Both commands quote every password. */
export const HOW_TO_EXPORT = String.raw`If the table is in PostgreSQL or MySQL, export it as proper CSV, and convert that with --csv:
  psql -X -d app -c "COPY (SELECT id, password FROM users) TO STDOUT (FORMAT csv, HEADER, FORCE_QUOTE (password), ENCODING 'UTF8')" > proper.csv
  mysql --batch --raw --default-character-set=utf8mb4 app -e "SELECT CONCAT(id, ',\"', REPLACE(COALESCE(password, ''), '\"', '\"\"'), '\"') AS 'id,password' FROM users" > proper.csv
In such a file a backslash is part of the password, so --force gives it the right hash.`;

/** The message for the one row at which a pipe stops. */
export function stopMessage(finding: Finding): string {
  const message = `${described(finding)}. ${withForce(finding)}`;
  return finding.needsCsv ? `${message}\n${HOW_TO_EXPORT}` : message;
}
