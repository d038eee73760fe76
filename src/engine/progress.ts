/**
 * Carries one job's progress to a user's function: 0 first, only rising, and 1 last.
 *
 * The function runs in the continuation of a promise, never inside the scheduler or a thread's
 * message. So it keeps its caller's AsyncLocalStorage context, and can disturb no other job.
 */
export class ProgressRelay {
  private fraction = 0;
  private wake: (() => void) | undefined;

  /** A job that starts again on another thread reports its early progress twice. */
  readonly report = (fraction: number): void => {
    if (fraction <= this.fraction) return;
    this.fraction = fraction;
    this.wake?.();
  };

  /** Settles as `result` does, unless `listener` throws first. */
  async follow<Result>(
    result: Promise<Result>,
    listener: (fraction: number) => void,
  ): Promise<Result> {
    let settled = false;
    const onSettled = (): void => {
      settled = true;
      this.wake?.();
    };
    result.then(onSettled, onSettled);

    await undefined; // The listener must not run before the call returns.
    let reported = 0;
    listener(reported);
    while (!settled) {
      if (reported === this.fraction) {
        await new Promise<void>((resolve) => (this.wake = resolve));
      } else {
        reported = this.fraction;
        listener(reported);
      }
    }
    const value = await result;
    listener(1);
    return value;
  }
}
