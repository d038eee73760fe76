export * from "../../legacy/index.js";
