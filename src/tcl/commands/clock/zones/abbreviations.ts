/** The zones that a scanned date may name, each row led by its hours east of Greenwich. */
const ROWS = `
  -12 idlw y, -11 nt x, -10 hst cat ahst w, -9 yst hdt v, -8 pst ydt u, -7 mst pdt t, -6 cst mdt s, -5 est cdt r,
  -4 ast edt q, -3.5 nft nst, -3 adt p, -2.5 ndt, -2 at o, -1 wat n, 0 gmt ut utc uct wet z,
  1 bst cet met mewt swt fwt a, 2 cest mest sst fst eet b, 3 eest bt c, 3.5 it, 4 zp4 d, 5 zp5 e, 5.5 ist, 6 zp6 f,
  7 wast g, 7.5 jt, 8 wadt cct h, 9 jst kst i, 9.5 cast, 10 kdt east gst k, 10.5 cadt, 11 eadt l,
  12 nzt nzst idle m, 13 nzdt`;

let offsets: Map<string, number> | undefined;

/** Seconds east of Greenwich for a lower-case name such as `est`, or undefined. */
export function offsetOfAbbreviation(name: string): number | undefined {
  offsets ??= new Map(
    ROWS.split(',').flatMap((row) => {
      const [hours, ...names] = row.trim().split(' ');
      return names.map((abbreviation) => [abbreviation, Number(hours) * 3600] as const);
    }),
  );
  return offsets.get(name);
}
