import { fromRoot } from "../../support/paths.js";

/** What `install` has put there. */
export const fromWork = (...parts) => fromRoot("tests/platforms/.work", ...parts);
