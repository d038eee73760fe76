import * as api from "../../passwords/index.js";
import { useNodeHost } from "../../node-host/esm.js";

useNodeHost();

export const { PasswordError, calibrate, createPolicy, inspect, isHash } = api;
