export * from "../../passwords/index.js";
