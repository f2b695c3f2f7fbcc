/** Deeper certificates are drawn at this depth. */
const MAX_DRAWN_DEPTH = 12;

export interface Branch {
  readonly position: number;

  /** The lines that lead to it. */
  readonly lead: string;
}

/** Each of the positions once, under its signer. Certificates that signed each other start from the first of them. */
export function drawTree(positions: readonly number[], signerOf: (position: number) => number | undefined): Branch[] {
  const children = new Map(positions.map((position): [number, number[]] => [position, []]));
  const isTop = (position: number): boolean => (signerOf(position) ?? position) === position;
  for (const position of positions) children.get(signerOf(position) ?? position)?.push(position);
  const branches: Branch[] = [];
  const placed = new Set<number>();
  for (const top of [...positions.filter(isTop), ...positions]) {
    if (placed.has(top)) continue;
    placed.add(top);
    const stack = [{ position: top, lead: '', trunk: '' }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      branches.push(next);
      const trunk = next.trunk.slice(0, MAX_DRAWN_DEPTH * 3);
      const below = children.get(next.position)?.filter((position) => !placed.has(position)) ?? [];
      for (const [index, position] of below.reverse().entries()) {
        placed.add(position);
        stack.push({
          position,
          lead: trunk + (index === 0 ? '└─ ' : '├─ '),
          trunk: trunk + (index === 0 ? '   ' : '│  '),
        });
      }
    }
  }
  return branches;
}
