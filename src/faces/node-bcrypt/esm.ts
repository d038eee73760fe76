export * from "./api.js";
export { default } from "./module.js";
