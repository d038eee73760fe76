export * from "../../raw.js";
