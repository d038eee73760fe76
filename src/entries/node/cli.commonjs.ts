import { useNodeHost } from "../../node-host/commonjs.js";

useNodeHost();

export { main } from "../../cli/main.js";
