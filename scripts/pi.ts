/** The first `count` 32-bit words of π's fraction, which are Blowfish's initial table. */
export function piWords(count: number): number[] {
  const guardBits = 64; // Absorb the rounding of every term.
  const one = BigInt(1) << BigInt(32 * count + guardBits);

  const arctanOfInverse = (x: number): bigint => {
    let sum = BigInt(0);
    for (let n = 1, power = one / BigInt(x); power; n += 2, power /= BigInt(-x * x)) {
      sum += power / BigInt(n);
    }
    return sum;
  };

  // Machin's formula.
  const pi = BigInt(16) * arctanOfInverse(5) - BigInt(4) * arctanOfInverse(239);
  return Array.from({ length: count }, (_, index) =>
    Number(BigInt.asIntN(32, pi >> BigInt(32 * (count - 1 - index) + guardBits))),
  );
}
