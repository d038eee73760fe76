// The engine behind the packed entries, for tests that count its work.
import { status } from "bcrypt-shoal";
import { BUILD_ID } from "../../src/support/generated.ts";

// The engine is made at first use.
status();
export const engine = globalThis[Symbol.for(`bcrypt-shoal/${BUILD_ID}`)].get("engine/node");
