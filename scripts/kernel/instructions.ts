// WebAssembly's instructions, as text. Every value is a 32-bit integer.

export type Operand = string | number;

export function value(operand: Operand): string {
  return typeof operand === "number" ? `(i32.const ${operand})` : operand;
}

export const op = (name: string, a: Operand, b: Operand): string =>
  `(i32.${name} ${value(a)} ${value(b)})`;

export const get = (local: string): string => `(local.get $${local})`;
export const set = (local: string, to: Operand): string => `(local.set $${local} ${value(to)})`;

/** An address is a constant, which compiles to a displacement, plus an offset in bytes. */
export const load = (address: number, offset: Operand = 0): string =>
  `(i32.load offset=${address} ${value(offset)})`;
export const store = (address: number, offset: Operand, stored: string): string =>
  `(i32.store offset=${address} ${value(offset)} ${stored})`;
