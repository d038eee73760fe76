// The example service calls `hash` as bcryptjs has it, but @node-rs/bcrypt takes the cost as an option.
import { compare, hash } from "@node-rs/bcrypt";

export default { compare, hash: (password, cost) => hash(password, { cost }) };
