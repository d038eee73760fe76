import { useNodeHost } from "../../node-host/commonjs.js";

useNodeHost();

export * from "../../passwords/index.js";
