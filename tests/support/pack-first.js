// Packs before the test files start in parallel, so that they all use the same two tarballs.
import { addonTarball, tarball } from "./packed.js";

export async function mochaGlobalSetup() {
  // Node parses these certificates at each of the suite's thousand starts, and no test uses TLS.
  delete process.env.NODE_EXTRA_CA_CERTS;
  await Promise.all([tarball(), addonTarball()]);
}
