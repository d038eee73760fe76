// @node-rs/bcrypt 2 takes its cost in an object. This gives it the calls of the Express example.
import bcrypt from "@node-rs/bcrypt";

export default {
  hash: (password, cost) => bcrypt.hash(password, { cost }),
  compare: (password, stored) => bcrypt.compare(password, stored),
};
