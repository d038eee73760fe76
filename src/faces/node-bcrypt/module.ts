// What `require` and a default import give: a plain object, whose members tests can replace.
import * as api from "./api.js";
import { exported } from "./salt.js";

export default Object.assign(exported, api);
