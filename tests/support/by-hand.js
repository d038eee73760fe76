// Parts for driving the engine's classes by hand, with no real clock, kernel or thread.
import { keyOf } from "../../src/bcrypt/key.ts";

/** Time moves only when a test moves it, and a turn comes only when a test gives one. */
export function handClock(wait = "immediate") {
  const clock = {
    time: 0,
    waiting: [],
    now: () => clock.time,
    nextTurn: (then) => clock.waiting.push(() => then(wait)),
    detached: (task) => task(),
    turn: () => clock.waiting.splice(0).forEach((then) => then()),
    /** Gives turns until `isDone`, or until nothing waits for one. */
    run(isDone = () => false) {
      for (let turns = 0; clock.waiting.length > 0 && !isDone(); turns++) {
        if (turns > 1e6) throw new Error("The turns do not end");
        clock.turn();
      }
    },
  };
  return clock;
}

/** Computes nothing, and records its calls. */
export function recordingKernel(lanes = 4, onRun = () => {}) {
  const calls = [];
  function run(states, iterations) {
    calls.push({ states, iterations });
    onRun(iterations);
  }
  return { lanes, chunk: 16, run, calls };
}

/** Makes jobs with rising ids. `finished` gets each id when its digest comes. */
export function jobMaker() {
  const finished = [];
  let nextId = 0;
  function makeJob(cost, onDone = () => {}) {
    const id = nextId++;
    const onDigest = () => (finished.push(id), onDone());
    const [salt, key] = [new Uint8Array(16), keyOf("x".repeat(500), "2b")];
    return { id, iterations: 2 ** cost, salt, key, background: false, onDigest };
  }
  return { makeJob, finished };
}

export const microtasks = () => new Promise(setImmediate);
