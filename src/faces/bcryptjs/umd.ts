// What `require`, AMD and the script tag give.
import bcrypt from "./esm.js";

// Compiled default imports look for these two. Hidden, they stay out of `Object.keys`.
export default Object.defineProperties(bcrypt, {
  __esModule: { value: true, writable: true, configurable: true },
  default: { value: bcrypt, writable: true, configurable: true },
});
