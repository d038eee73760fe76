// Packs before the test files start in parallel, so that they all use the same two tarballs.
import { addonTarball, tarball } from "./packed.js";

export async function mochaGlobalSetup() {
  await Promise.all([tarball(), addonTarball()]);
}
