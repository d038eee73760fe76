// Finds the forms that suit this core and engine, by timing parts of real jobs.
import type { Kernel } from "./kernel.js";
import { LANES, type Form } from "./lanes.js";

/** In a round each form gets so many, straight after the last, so all meet the core in one state. */
const TIMED_ITERATIONS = 4;
/**
 * The gaps between rounds, in iterations, grow. But rounds never end: an engine optimises a form only
 * after some calls, and a shared core may be busy for minutes, during which all forms look alike.
 */
const FIRST_GAP = 1024;
const GAP_GROWTH = 32;
const LONGEST_GAP = 8192;
/** A record fades with each round, so that one lucky time cannot rule for ever. */
const FADING = 1.002;
/** More lanes make each hash take longer, so they must do this much more work in all. */
const WORTH_A_LANE = 1.03;
/** So many jobs fill any number of lanes evenly. */
const MANY_JOBS = 12;

/** Cloudflare's clock stands still, and browsers round theirs too much for so short a time. */
function isFine(now: () => number): boolean {
  const readings = Array.from({ length: 32 }, now);
  return new Set(readings).size > 3;
}

export class Trial {
  /** Each form's record time for its part of a round. */
  private readonly fastest = new Map<Form, number>();
  /** The forms that this round has still to time. */
  private round: Form[] = [];
  private gap = FIRST_GAP;
  private sinceRound = 0;

  /** There is a form for each number of lanes. The first of each is its default. */
  constructor(
    private readonly forms: readonly Form[],
    private readonly now: () => number,
  ) {}

  /** How to advance so many jobs. */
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
    this.sinceRound += iterations;
    if (this.sinceRound > this.gap) this.startRound(jobs);
    let left = iterations;
    while (left >= TIMED_ITERATIONS && this.round.length > 0) {
      this.runTimed(this.round.shift()!, states);
      left -= TIMED_ITERATIONS;
    }
    this.runBest(states, left);
  }

  private runTimed(form: Form, states: readonly Int32Array[]): void {
    const startedAt = this.now();
    form.run(states.slice(0, form.lanes), TIMED_ITERATIONS);
    const time = this.now() - startedAt;
    if (time > 0) this.fastest.set(form, Math.min(time, FADING * this.timeOf(form)));
    this.runBest(states.slice(form.lanes), TIMED_ITERATIONS);
  }

  private runBest(states: readonly Int32Array[], iterations: number): void {
    if (states.length > 0 && iterations > 0) this.bestWith(states.length).run(states, iterations);
  }

  private startRound(jobs: number): void {
    this.sinceRound = 0;
    this.gap = Math.min(this.gap + GAP_GROWTH, LONGEST_GAP);
    if (isFine(this.now)) this.round = this.forms.filter(({ lanes }) => lanes <= jobs);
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
