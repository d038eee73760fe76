import { useNodeHost } from "../../node-host/commonjs.js";

useNodeHost();

export * from "../../legacy/index.js";
