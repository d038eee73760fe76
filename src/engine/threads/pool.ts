import type { Bound, Threads } from "../../host/host.js";
import { messageOf } from "../../support/refusal.js";
import { addLoad, type Job, type Load, type Runner } from "../job.js";
import type { Clock, Scheduler } from "../scheduler.js";
import type { Configured } from "../settings.js";
import type { ThreadsReport } from "../status.js";
import { Allowance } from "./allowance.js";
import { Backlog } from "./backlog.js";
import { Member, type Events } from "./member.js";
import { surrender } from "./moving.js";
import { IDLE_MS } from "./protocol.js";

/** Below cost 12, a one-off hash is over before a thread would be of use. */
const WORTH_A_START = 2 ** 12;
/** A thread that has not reported in by then is given up. No job has waited for it. */
const REPORT_MS = 5000;
/** A thread that delivers this many shows that earlier failures are over. */
const DIGESTS_TO_PROVE_HEALTH = 64;
/**
 * For this long after a thread is started, the calling thread computes only in brief slices. Node
 * accepts one connection in each turn of the event loop, so the last of a burst of new clients
 * would wait for as many whole slices as there are clients.
 */
const START_MS = 500;

/** Spreads jobs over the threads that have reported in. While there are none, `local` has them. */
export class Pool implements Runner {
  private members: Member[] = [];
  private readonly backlog = new Backlog();
  private readonly allowance: Allowance;
  private isDispatchPlanned = false;
  private hasStartedThisTurn = false;
  private deaths = 0;
  private lastCallAt = -Infinity;
  /** Whether the jobs so far are one short call, with none in the seconds before it. */
  private isOneOff = false;

  private readonly events: Events = {
    onRoom: () => this.planDispatch(),
    onReturned: (jobs) => this.requeue(jobs),
    onIdle: (member) => this.retire(member),
    onEnd: (member, cause) => this.giveUp(member, `a thread died: ${messageOf(cause)}`),
  };

  constructor(
    private readonly threads: Threads,
    private readonly program: string,
    private readonly local: Scheduler,
    private readonly clock: Clock,
    private readonly settings: Readonly<Configured>,
  ) {
    this.allowance = new Allowance(threads, clock, settings);
  }

  add(job: Job): void {
    const time = this.clock.now();
    const isAlone = this.members.length === 0 && time - this.lastCallAt > IDLE_MS;
    this.isOneOff = isAlone && job.iterations < WORTH_A_START;
    this.lastCallAt = time;
    this.allowance.workSeen += job.iterations;
    this.requeue([job]);
  }

  cancel(job: Job): void {
    this.backlog.remove(job);
    this.local.cancel(job);
    for (const member of this.members) member.cancel(job);
  }

  load(): Load {
    const total = this.local.load();
    addLoad(total, this.backlog.load());
    for (const member of this.members) addLoad(total, member.load());
    return total;
  }

  report(): ThreadsReport {
    this.giveUpSilent();
    const { count, reason } = this.limit();
    const kernels = this.members.filter(hasReported).map((member) => member.kernel!);
    const isFailing = count > 0 && (this.allowance.isPaused || kernels.length === 0);
    const failure = isFailing ? this.allowance.lastFailure : undefined;
    return {
      alive: this.members.length,
      kernels,
      limit: count,
      deaths: this.deaths,
      fallback: failure ?? reason,
    };
  }

  /** Setting the number of threads is also how a user asks to try them again. */
  applySettings(hasSetThreads: boolean): void {
    if (hasSetThreads) this.allowance.forgetFailures();
    if (this.members.length + this.load().pending > 0) this.dispatch();
  }

  private limit(): Bound {
    return this.allowance.limit(this.members.length > 0);
  }

  private requeue(jobs: Job[]): void {
    for (const job of jobs) this.backlog.add(job);
    this.planDispatch();
  }

  /** Waits for the caller's code to finish, so that a burst is told from a lone call. */
  private planDispatch(): void {
    if (this.isDispatchPlanned) return;
    this.isDispatchPlanned = true;
    void Promise.resolve().then(() => {
      this.isDispatchPlanned = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    const limit = this.isOneOff ? 0 : this.limit().count;
    this.giveUpSilent();
    this.shrinkTo(limit);
    this.growTo(Math.min(limit, this.load().pending));
    for (const member of this.members) member.use(this.settings.kernel ?? "auto");

    const usable = this.members.slice(0, limit).filter(hasReported);
    if (usable.length === 0) {
      for (const job of this.backlog.takeAll()) this.local.add(job);
      return;
    }
    for (const job of surrender(this.local, 0)) this.backlog.add(job);
    this.backlog.spread(usable, this.members);
  }

  /** Threads over the limit finish what they have, and get no more. */
  private shrinkTo(limit: number): void {
    for (const member of this.members.slice(limit)) {
      if (member.jobs.length === 0) this.remove(member);
    }
  }

  /** Starting a thread holds the caller for a few milliseconds, so one starts in each turn. */
  private growTo(count: number): void {
    if (this.members.length >= count || this.hasStartedThisTurn || this.allowance.isPaused) return;
    try {
      this.members.push(new Member(this.threads, this.program, this.clock, this.events));
    } catch (error) {
      this.allowance.fail(`a thread could not start: ${messageOf(error)}`);
      return;
    }
    this.local.briefUntil = this.clock.now() + START_MS;
    this.hasStartedThisTurn = true;
    this.clock.nextTurn(() => {
      this.hasStartedThisTurn = false;
      this.dispatch();
    });
  }

  private giveUpSilent(): void {
    for (const member of this.members) {
      const isLate = !hasReported(member) && this.clock.now() - member.startedAt > REPORT_MS;
      if (isLate) this.giveUp(member, "a thread started, but never reported in");
    }
  }

  private giveUp(member: Member, reason: string): void {
    if (!this.members.includes(member)) return; // We ended it, or have already heard.
    this.deaths++;
    if (member.delivered >= DIGESTS_TO_PROVE_HEALTH) this.allowance.forgetFailures();
    this.allowance.fail(reason);
    this.requeue(this.remove(member));
  }

  private retire(member: Member): void {
    if (!this.members.includes(member)) return;
    this.remove(member);
    if (!this.allowance.isPaused) this.allowance.forgetFailures();
  }

  private remove(member: Member): Job[] {
    this.members = this.members.filter((other) => other !== member);
    return member.stop();
  }
}

function hasReported(member: Member): boolean {
  return member.kernel !== undefined;
}
