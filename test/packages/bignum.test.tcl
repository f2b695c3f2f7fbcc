check {package require math::bignum} 3.1.1
namespace import math::bignum::*

# Calls a command with decimal numbers, and gives its result in decimal.
proc decimal {command args} {tostr [$command {*}[lmap number $args {fromstr $number}]]}
set big 123456789012345678901234567890

check {lmap text {0 -0 -5 65536 0x1f -0X1f ox17 bx11 010 {} { 12 }} {fromstr $text}} \
    {{bignum 0 0} {bignum 0 0} {bignum 1 5} {bignum 0 0 1} {bignum 0 31} {bignum 1 31} {bignum 0 15} {bignum 0 3} {bignum 0 10} {bignum 0 0} {bignum 0 12}}
check {fromstr $big} {bignum 0 2770 20031 57582 50035 4086 36585 1}
check {fromstr 0x100000000} {bignum 0 0 0 1}
check {lmap radix {2 7 16 36} {eq [fromstr [tostr [fromstr -$big] $radix] $radix] [fromstr -$big]}} {1 1 1 1}
check {tostr [fromstr $big] 36} byw97um9s91dlz68tsi
check {lmap z {0 {bignum 1 0} {bignum 1 0 1} {bignum 0 0x10}} {tostr $z}} {0 0 -65536 16}
check {lrange [fromstr -65537] 1 end} {1 1 1}
check-error {fromstr FF 16} {Illegal char 'F' for base 16}
check-error {fromstr +5} {Illegal char '+' for base 10}
check-error {fromstr 1 37} {base too big for string convertion}
check-error {tostr 1 37} {base too big for string convertion}
check-error {add 1} {wrong # args: should be "add a b"}

check {lmap command {add sub mul div rem mod} {decimal $command $big -987654321}} \
    {123456789012345678900246913569 123456789012345678902222222211 -121932631124828532112482853211126352690 -124999998873437499901 574845669 -412808652}
check {lmap {n d} {7 2 -7 2 7 -2 -7 -2} {list [decimal div $n $d] [decimal rem $n $d] [decimal mod $n $d]}} \
    {{3 1 1} {-3 -1 1} {-3 1 -1} {3 -1 -1}}
check {divqr [fromstr -700000] [fromstr 70001]} {{bignum 1 9} {bignum 1 4455 1}}
check {add 1 1} {bignum 0 2}
check-error {decimal div 1 0} {Division by zero}
check-error {decimal mod 1 0} {Division by zero}
check-error {decimal powm 2 2 0} {Division by zero}
check {lmap {b e} {2 100 -2 3 0 0 0 5 -1 7 -1 8} {decimal pow $b $e}} {1267650600228229401496703205376 -8 1 0 -1 1}
check {lmap {b e m} [list 3 $big 1000000007 -2 3 7 2 3 -5 5 0 7] {decimal powm $b $e $m}} {974471539 6 -2 1}
check {lmap n [list 0 1 3 4 99 $big] {decimal sqrt $n}} {0 1 1 2 9 351364182882014}
check-error {decimal sqrt -4} {Square root of a negative number}
check {decimal abs -4} 4

check {lmap command {cmp abscmp lt le gt ge eq ne} {$command [fromstr -3] [fromstr 2]}} {-1 1 1 1 0 0 0 1}
check {lmap command {cmp lt le gt ge eq ne} {$command [fromstr 1] 1}} {0 0 1 0 1 1 0}
check {lmap command {sign iszero isodd iseven bits atoms} {$command [fromstr -65537]}} {1 0 1 0 17 2}
check {lmap command {sign iszero isodd iseven bits atoms} {$command [zero]}} {0 1 0 1 0 1}

check {lmap command {bitand bitor bitxor} {decimal $command 65541 -6}} {4 65543 65539}
check {list [lshift 1 17] [lshift [fromstr -5] 1] [rshift [fromstr -5] 1] [rshift 1 40]} \
    {{bignum 0 0 2} {bignum 1 10} {bignum 1 3} {bignum 0 0}}
check {lmap n {0 1 2 200} {testbit [fromstr -5] $n}} {1 0 1 0}
check {set z [fromstr -1]; list [setbit z 20] [setbit z 20] [clearbit z 0] [clearbit z 100] $z} \
    {{bignum 1 1 16} {bignum 1 1 16} {bignum 1 0 16} {bignum 1 0 16} {bignum 1 0 16}}
check {set z [fromstr 65538]; setsign z 1; list $z [atom $z 0]} {{bignum 1 2 1} 2}
check {set z {bignum 0 5 0 0}; normalize z} {bignum 0 5}
check {list $math::bignum::atombits $math::bignum::atombase $math::bignum::atommask} {16 65536 65535}
check {rand 0} {bignum 0 0}
check {tcl::mathfunc::max {*}[lmap try [lrepeat 100 0] {bits [rand 21]}]} 21

corrected "tcllib takes digits that the radix lacks" {
    check-error {fromstr 1a} {Illegal char 'a' for base 10}
    check {fromstr 0xff 16} {bignum 0 255}
}
corrected "tcllib has a negative zero, and its mod can equal the modulus" {
    check {mul [fromstr -1] 0} {bignum 0 0}
    check {decimal mod -6 2} 0
    check {decimal powm 5 0 1} 0
}
corrected "tcllib drops the sign of an exponent" {
    check-error {decimal pow 2 -2} {Negative exponent: it must be zero or more}
    check-error {decimal powm 2 -2 7} {Negative exponent: it must be zero or more}
}
corrected "the manual lets 0 and 1 stand anywhere" {
    check {list [sign 1] [abs 1] [bits 1]} {0 {bignum 0 1} 1}
}
corrected "tcllib computes with what is no bignum" {
    check-error {add 5 1} {expected math::bignum value got "5"}
    check-error {add {bignum 0 65536} 1} {expected math::bignum value got "bignum 0 65536"}
}
pkish-only "tcllib would not end" {
    check {tostr 1} 1
    check-error {lshift 1 -1} {expected a non-negative integer but got "-1"}
    check-error {tostr 1 1} {base 1 is too small for string conversion: use 2 to 36}
    check-error {decimal pow 2 $big} {result exceeds max size for a bignum (67108864 bits)}
    check-error {lshift 1 9999999999} {result exceeds max size for a bignum (67108864 bits)}
    check-error {rand 9999999999} {result exceeds max size for a bignum (67108864 bits)}
}
