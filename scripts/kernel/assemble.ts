import loadWabt from "wabt";

export async function assemble(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const module = (await loadWabt()).parseWat("kernel.wat", text);
  module.validate();
  return Uint8Array.from(module.toBinary({}).buffer);
}
