import { moduleObject } from "./module.js";

export default moduleObject("commonjs");
