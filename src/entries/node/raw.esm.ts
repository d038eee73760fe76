import * as api from "../../raw.js";
import { useNodeHost } from "../../node-host/esm.js";

useNodeHost();

export const { cryptRaw, makeSalt } = api;
