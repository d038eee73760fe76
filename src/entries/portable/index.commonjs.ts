// What `require`, AMD and the script tag give.
import * as api from "../../compat/bcryptjs/api.js";
import { withInterop } from "../../compat/calling-conventions.js";

const bcrypt = withInterop({ ...api });

export default bcrypt;
