import { useNodeHost } from "../../node-host/commonjs.js";

useNodeHost();

export * from "../../raw.js";
