// Notices input that is not what its mode takes, and warns once.
import { warn } from "../output/terminal.js";
import { meansNoValue, type Row } from "./rows.js";
import { anyFormat } from "./stored.js";

const SAMPLE_SIZE = 20;

export interface Lookalike {
  fits(value: string): boolean;
  /** How many values must fit. They must also be half of the sample. */
  least: number;
  warning: string;
}

function digests(scheme: string, digits: number): Lookalike {
  const pattern = new RegExp(`^[\\da-f]{${digits}}$`, "i");
  return {
    fits: (value) => pattern.test(value.trim()),
    least: 1,
    warning: `the values look like ${scheme} digests, and are hashed as passwords. See --wrap ${scheme}, and check one known login first`,
  };
}

export const DIGESTS = [digests("md5", 32), digests("sha1", 40), digests("sha256", 64)];

export const HASHES: Lookalike = {
  fits: (value) => anyFormat.isHash(value),
  least: 1,
  warning: "the values look like hashes already, and are hashed again. See --report",
};

/** One for each delimiter, and one for a single column in quotes. A hash may hold commas too. */
export const CSV_ROWS = [/\S,|,\S/, /;/, /\S\t+\S/, /^".*"$/].map((pattern): Lookalike => ({
  fits: (value) => pattern.test(value) && !anyFormat.isHash(value),
  least: 2,
  warning: "the input looks like CSV, and each whole line is one value. See --csv <column>",
}));

export const NO_VALUE_WARNING =
  "it may be an export's mark for no value, and is hashed as a password. Leave such lines empty";

/** Judges the input by its first values. */
export class Sample {
  private values: string[] | undefined = [];

  constructor(private readonly lookalikes: readonly Lookalike[]) {}

  add(rows: readonly Row[]): void {
    for (const { value = "" } of rows) {
      if (!this.values) return;
      if (value.trim() && !meansNoValue(value)) this.values.push(value);
      if (this.values.length === SAMPLE_SIZE) this.judge();
    }
  }

  /** Call it when the input ends or fails too, since the sample may not be full. */
  judge(): void {
    const values = this.values ?? [];
    this.values = undefined;
    const found = this.lookalikes.find(
      ({ fits, least }) => values.filter(fits).length >= Math.max(least, values.length / 2),
    );
    if (found) warn(found.warning);
  }
}
