// What the two kernels' templates share.

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export function times(count: number, write: (index: number) => string): string {
  return range(count).map(write).join("\n");
}

/** The variables for a block's left and right halves. They trade roles in each round, from 1. */
export function halvesOf(lane: number, round: number): [input: string, output: string] {
  return round % 2 === 1 ? [`l${lane}`, `r${lane}`] : [`r${lane}`, `l${lane}`];
}
