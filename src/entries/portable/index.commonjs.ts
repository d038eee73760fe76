// What `require`, AMD and the script tag give.
import * as api from "../../compat/bcryptjs/api.js";
import { withInterop } from "../../compat/common/calls.js";

const bcrypt = withInterop({ ...api });

export default bcrypt;
