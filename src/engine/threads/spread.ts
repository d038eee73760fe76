// The choice of a thread for each waiting job.
import type { Queue } from "../queue.js";
import type { Scheduler } from "../scheduler.js";
import type { WorkerHandle } from "./worker-handle.js";

/** Gives `local`'s jobs to the `usable` threads, and recalls those that wait in vain on any of `all`. */
export function spread(local: Scheduler, usable: WorkerHandle[], all: WorkerHandle[]): void {
  for (const background of [false, true]) {
    const { queue } = local.classOf(background);
    let hasPlaced = true;
    while (hasPlaced && queue.size > 0) hasPlaced = placeOne(queue, usable, background);
    for (const worker of usable) worker.send();

    if (!usable.some((worker) => worker.freeLanes(background) > 0)) continue;
    for (const worker of all) {
      if (worker.freeLanes(background) < 0) worker.recall();
    }
  }
}

function placeOne(queue: Queue, usable: WorkerHandle[], background: boolean): boolean {
  let best: WorkerHandle | undefined;
  for (const worker of usable) {
    if (best && !isBetter(worker, best, background)) continue;
    if (queue.peek(worker.jobsOf(background), placesOn(worker))) best = worker;
  }
  if (!best) return false;
  best.take(queue.take(best.jobsOf(background), placesOn(best))!);
  return true;
}

/** A second set of jobs waits on each thread, so its lanes stay full while the caller is busy. */
function placesOn(worker: WorkerHandle): number {
  return 2 * worker.lanes;
}

/** A free lane comes first, and then the thread with least to do. */
function isBetter(a: WorkerHandle, b: WorkerHandle, background: boolean): boolean {
  const hasLane = a.freeLanes(background) > 0;
  if (hasLane !== b.freeLanes(background) > 0) return hasLane;
  const moreWork = a.work(background) - b.work(background) || a.work(true) - b.work(true);
  return moreWork < 0;
}
