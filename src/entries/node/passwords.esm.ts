import { useNodeHost } from "../../node-host/esm.js";
import * as api from "../../passwords/index.js";

useNodeHost();

export const { PasswordError, calibrate, createPolicy, inspect, isHash } = api;
