# Integers
check {format {%5d|%-5d|%05d|%+d|% d|%.3d|%05.3d} 1 2 -3 4 5 6 7} {    1|2    |-0003|+4| 5|006|  007}
check {format {%x|%#X|%#o|%#b|%u|%hd|%hx} 255 255 8 5 -1 70000 -1} ff|0XFF|010|0b101|18446744073709551615|4464|ffff
check {format {%d|%lld|%llx} 18446744073709551617 18446744073709551617 -255} 1|18446744073709551617|-ff
check-error {format %d 1.0} {expected integer but got "1.0"}
check-error {format %llu 1} {unsigned bignum format is invalid}

# Doubles round a tie to even
check {format {%.0f %.0f %.1f %.2f %.0e %.1g} 0.5 2.5 0.25 1.005 25 0.25} {0 2 0.2 1.00 2e+01 0.2}
check {format {%f|%e|%G|%g|%#g|%#.0f} 1e22 12345.678 1e-10 100000 1 1} 10000000000000000000000.000000|1.234568e+04|1E-10|100000|1.00000|1.
check {format {%010.2f|%-8.1f|%+e|%f|%010f} -1.5 2 0 -0.0 -Inf} {-000001.50|2.0     |+0.000000e+00|-0.000000|      -inf}
check {format %.30f 0.1} 0.100000000000000005551115123126
check-error {format %f NaN} {floating point value is Not a Number}

# Strings, and the format itself
check {format {%s|%5s|%-5s|%.2s|%05s|%c|%%} a b c def g 8364} "a|    b|c    |de|0000g|\u20ac|%"
check {format {%2$s %1$s %2$s} a b} {b a b}
check {format {%*s|%.*s} -3 a 1 bc} {a  |b}
check-error {format {%1$s %s} a b} {cannot mix "%" and "%n$" conversion specifiers}
check-error {format {%3$s} a} {"%n$" argument index out of range}
check-error {format %s} {not enough arguments for all format specifiers}
check-error {format %z 1} {bad field specifier "z"}
check-error {format %5 1} {format string ended in middle of field specifier}

# scan
check {scan {12 0x1f 017 101 -3} {%d %x %i %b %u}} {12 31 15 5 18446744073709551613}
check {scan {abc1.5e3,x y} {%[a-c]%f,%c%n %s}} {abc 1500.0 120 10 y}
check {scan 123456 %2d%*1d%d} {12 456}
check {scan {a b} {%2$s %1$s}} {b a}
check {scan {]^x} {%[]^]%[^y]}} {\]^ x}
check {list [scan 99999999999999999999 %d] [scan 99999999999999999999 %lld] [scan 089 %f] [scan -inf %f]} {9223372036854775807 99999999999999999999 89.0 -Inf}
check {list [scan {} %s] [scan {} %s x] [scan - %d x] [scan a %d x] [scan 1 {%d %d}]} {{} -1 -1 0 {1 {}}}
check {list [scan {7 seven} {%d %s} number word] $number $word} {2 7 seven}
check-error {scan a %z} {bad scan conversion character "z"}
check-error {scan a {%[a}} {unmatched [ in format string}
check-error {scan a %1c} {field width may not be specified in %c conversion}
check-error {scan a {%s %s} x} {different numbers of variable names and field specifiers}
check-error {scan a %s x y} {variable is not assigned by any conversion specifiers}
check-error {scan a {%1$s %1$s}} {variable is assigned by multiple "%n$" conversion specifiers}

corrected "the manual says that %n counts characters; tclsh counts bytes" {
    check {scan é %s%n} {é 1}
}
corrected "tclsh has no characters past U+FFFF" {
    check {format %c 128512} \ud83d\ude00
}

# A variable that cannot be set stops binary scan, but scan sets the rest first.
array set fixed {}
check {list [catch {scan {1 2} {%d %d} fixed later} message] $message $later} {1 {can't set "fixed": variable is array} 2}
check {apply {{} {array set a {}; list [catch {scan {1 2} {%d %d} a b}] $b}}} {1 2}
check {apply {{} {array set a {}; list [catch {binary scan xy aa a b}] [info exists b]}}} {1 0}
