// Feeds the diagnostics channel `bcrypt-shoal:job`.
import type { Channel } from "node:diagnostics_channel";
import { costOf, type Input } from "../bcrypt/eksblowfish.js";
import type { JobEvent, Trace } from "../engine/status.js";
import { now } from "../host/event-loop.js";
import { tryOrUndefined } from "../support/error.js";
import { isBuildingSnapshot } from "./machine.js";
import { nodeModule } from "./modules.js";

let opened: { channel: Channel | undefined } | undefined;

function openChannel(): Channel | undefined {
  return nodeModule("diagnostics_channel")?.channel("bcrypt-shoal:job");
}

function jobChannel(): Channel | undefined {
  // A snapshot's builder would warn of the module. The restored process opens the channel.
  if (!opened && tryOrUndefined(isBuildingSnapshot)) return undefined;
  opened ??= { channel: tryOrUndefined(openChannel) };
  return opened.channel;
}

/** Gives nothing while nobody has subscribed, and then nothing is timed. */
export function traceOf(input: Input): Trace | undefined {
  const channel = jobChannel();
  if (!channel?.hasSubscribers) return undefined;
  const calledAt = now();
  let firstLaneAt = Infinity;
  let event: JobEvent | undefined;
  return {
    onStart(time) {
      firstLaneAt = Math.min(firstLaneAt, time);
    },
    onEnd(outcome) {
      const endedAt = now();
      const startedAt = Math.min(firstLaneAt, endedAt);
      event = {
        cost: costOf(input),
        waitMs: startedAt - calledAt,
        runMs: endedAt - startedAt,
        outcome,
      };
    },
    publish: () => event && channel.publish(event),
  };
}
