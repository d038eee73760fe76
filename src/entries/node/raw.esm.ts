import { useNodeHost } from "../../node-host/esm.js";
import * as api from "../../raw.js";

useNodeHost();

export const { cryptRaw, makeSalt } = api;
