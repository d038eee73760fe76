// The choice of a thread for each waiting job.
import type { Queue } from "../queue.js";
import type { Scheduler } from "../scheduler.js";
import type { WorkerHandle } from "./worker-handle.js";

/** A second set of jobs waits on each thread, so its lanes stay full while the caller is busy. */
const JOBS_PER_LANE = 2;

/** Gives `local`'s jobs to the `usable` threads, and recalls those that wait in vain on any of `all`. */
export function spread(local: Scheduler, usable: WorkerHandle[], all: WorkerHandle[]): void {
  for (const background of [false, true]) {
    const { queue } = local.classOf(background);
    let hasPlaced = true;
    while (hasPlaced) hasPlaced = placeOne(queue, usable, background);
    for (const worker of usable) worker.send();

    if (!usable.some((worker) => worker.freeLanes(background) > 0)) continue;
    for (const worker of all) {
      if (worker.freeLanes(background) < 0) worker.recall();
    }
  }
}

/** A free lane comes first, and then the thread with least to do. */
function placeOne(queue: Queue, usable: WorkerHandle[], background: boolean): boolean {
  if (queue.size === 0) return false;
  const isFull = (worker: WorkerHandle): number => Number(worker.freeLanes(background) <= 0);
  usable.sort((a, b) => {
    const byWork = a.work(background) - b.work(background) || a.work(true) - b.work(true);
    return isFull(a) - isFull(b) || byWork;
  });
  for (const worker of usable) {
    const job = queue.take(worker.jobsOf(background), JOBS_PER_LANE * worker.lanes);
    if (!job) continue;
    worker.take(job);
    return true;
  }
  return false;
}
