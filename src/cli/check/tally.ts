// Counts a table's findings, and keeps only the first few places of each, so its memory is level.
import type { Finding } from "../input/entry.js";

const MAX_PLACES = 5;

export interface Group {
  /** The finding in the first row that has it. */
  finding: Finding;
  count: number;
  places: string[];
}

export class Tally {
  /** The number of rows with any finding. */
  rows = 0;
  needsCsv = false;
  /** The groups are in the order of their first rows. */
  readonly groups = new Map<string, Group>();

  add(place: string, findings: Finding[]): void {
    if (findings.length > 0) this.rows++;
    for (const finding of findings) {
      const group = this.groups.get(finding.id) ?? { finding, count: 0, places: [] };
      this.groups.set(finding.id, group);
      group.count++;
      if (group.places.length < MAX_PLACES) group.places.push(place);
      if (finding.needsCsv) this.needsCsv = true;
    }
  }
}
