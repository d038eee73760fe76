/** Something wrong with the arguments or the input. Its message never quotes either. */
export class Mistake extends Error {}

export const EXIT_MISTAKE = 2;
