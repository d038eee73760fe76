// Finds the forms that suit this core and engine, by timing the chunks of real jobs.
import type { Kernel } from "./kernel.js";
import { LANES, type Form } from "./lanes.js";

/**
 * Now and then a chunk goes to another form than the best. The gap between such tries grows, but
 * they never end: an engine optimises a form only after some calls, and a shared core may be busy
 * for minutes, during which all forms look alike.
 */
const FIRST_GAP = 16;
const LONGEST_GAP = 256;
/** More lanes make each hash take longer, so they must do this much more work in all. */
const WORTH_A_LANE = 1.03;
/** So many jobs fill any number of lanes evenly. */
const MANY_JOBS = 12;

/** Cloudflare's clock stands still, and browsers round theirs to about the length of a chunk. */
function isFine(now: () => number): boolean {
  const readings = Array.from({ length: 32 }, now);
  return new Set(readings).size > 3;
}

export class Trial {
  /** Each form's milliseconds for an iteration, in its fastest chunk. */
  private readonly fastest = new Map<Form, number>();
  private readonly canTime: boolean;
  private tries = 0;
  private chunksUntilTry = FIRST_GAP;

  /** There is a form for each number of lanes. The first of each is its default. */
  constructor(
    private readonly forms: readonly Form[],
    private readonly now: () => number,
  ) {
    this.canTime = isFine(now);
  }

  /** How to advance so many jobs. It runs no form that has more lanes than that. */
  planFor(jobs: number): Pick<Kernel, "form" | "lanes" | "run"> {
    const { name, lanes } = this.choiceFor(jobs);
    return { form: name, lanes, run: (states, iterations) => this.run(states, iterations, jobs) };
  }

  /** The form that finishes the jobs soonest. Until that is known, it is the widest. */
  private choiceFor(jobs: number): Form {
    const length = Math.min(jobs, LANES);
    const choices = Array.from({ length }, (_, index) => this.bestWith(index + 1));
    if (!choices.every((form) => this.fastest.has(form))) return choices[length - 1];

    const times = choices.map((form) => this.timeOfAll(Math.min(jobs, MANY_JOBS), form));
    const goodEnough = WORTH_A_LANE * Math.min(...times);
    return choices[times.findIndex((time) => time <= goodEnough)];
  }

  private run(states: readonly Int32Array[], iterations: number, jobs: number): void {
    const form = this.formToTry(jobs) ?? this.bestWith(states.length);
    this.runTimed(form, states.slice(0, form.lanes), iterations);
    const others = states.slice(form.lanes);
    if (others.length > 0) this.runTimed(this.bestWith(others.length), others, iterations);
  }

  private formToTry(jobs: number): Form | undefined {
    if (!this.canTime || --this.chunksUntilTry > 0) return undefined;
    this.tries++;
    this.chunksUntilTry = Math.min(FIRST_GAP + this.tries, LONGEST_GAP);
    const usable = this.forms.filter(({ lanes }) => lanes <= jobs);
    return usable[this.tries % usable.length];
  }

  private runTimed(form: Form, states: readonly Int32Array[], iterations: number): void {
    const startedAt = this.now();
    form.run(states, iterations);
    const time = (this.now() - startedAt) / iterations;
    // A test's fake clock may have stopped time since the trial began.
    const isBelievable = this.canTime && time > 0;
    if (isBelievable && time < this.timeOf(form)) this.fastest.set(form, time);
  }

  private bestWith(lanes: number): Form {
    const rivals = this.forms.filter((form) => form.lanes === lanes);
    return rivals.reduce((best, form) => (this.timeOf(form) < this.timeOf(best) ? form : best));
  }

  private timeOf(form: Form): number {
    return this.fastest.get(form) ?? Infinity;
  }

  /** The jobs that are left over count, since a last one alone can cost all that was gained. */
  private timeOfAll(jobs: number, form: Form): number {
    const inFullLanes = Math.floor(jobs / form.lanes) * this.timeOf(form);
    const leftOver = jobs % form.lanes;
    return leftOver === 0 ? inFullLanes : inFullLanes + this.timeOf(this.bestWith(leftOver));
  }
}
