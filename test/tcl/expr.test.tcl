# Precedence and grouping
check {list [expr {1 + 2 * 3}] [expr {-2 ** 2}] [expr {2 ** 3 ** 2}] [expr {1 < 2 == 1}] [expr {1 | 2 ^ 3 & 4}] [expr {1 ? 2 : 0 ? 3 : 4}]} {7 4 512 1 3 2}
check {expr 1 + 2} 3
check {list [expr {0 && [error no]}] [expr {1 || [error no]}] [expr {yes && on}] [expr {!false}] [expr {1eq1}] [expr {2in{1 2}}]} {0 1 1 1 1 1}

# Integers of any size
check {list [expr {2 ** 64}] [expr {9007199254740991 + 2}] [expr {-9007199254740991 - 2}] [expr {94906267 * 94906267}] [expr {2**70 - 2**70}]} {18446744073709551616 9007199254740993 -9007199254740993 9007199515875289 0}
check {list [expr {-7 / 2}] [expr {-7 % 2}] [expr {7 % -2}] [expr {0 * -1}] [expr {-(2**70) / 3}] [expr {-(2**70) % 3}]} {-4 1 -1 0 -393530540239137101142 2}
check {list [expr {1 << 53}] [expr {-1 >> 70}] [expr {~(2**64)}] [expr {0xffffffffff & -256}] [expr {-9007199254740991 & -2}] [expr {2**40 ^ -1}]} {9007199254740992 -1 -18446744073709551617 1099511627520 -9007199254740992 -1099511627777}
check {list [expr {0x1F + 0b11 + 0o17 + 017}] [expr {" 12 " + 1}] [expr {2 ** -1}] [expr {-1 ** -3}]} {64 13 0 -1}

# Doubles
check {lmap x {1.0 1e16 1e17 1e-4 1e-5 -0.0 .5 5. 1e400 0.1 123456789.125} {expr {$x}}} {1.0 10000000000000000.0 1e+17 0.0001 1e-5 -0.0 0.5 5.0 Inf 0.1 123456789.125}
check {list [expr {0.1 + 0.2}] [expr {1 / 2.0}] [expr {1.0 / 0}] [expr {2**70 * 1.0}] [expr {2**53 + 1 > 2.0**53}] [expr {NaN == NaN}] [expr {NaN != 1}]} {0.30000000000000004 0.5 Inf 1.1805916207174113e+21 1 0 1}

# Strings
check {list [expr {"a" < "b"}] [expr {"0x10" == 16}] [expr {0x10 eq 16}] [expr {1.0 eq 1.00}] [expr {"a" ni {b c}}] [expr {"0x10"}] [expr {"a b"}] [expr {true}]} {1 1 0 0 1 16 {a b} true}

# Functions
check {lmap f {abs ceil floor round int entier wide double bool} {tcl::mathfunc::$f -2.5}} {2.5 -2.0 -3.0 -3 -2 -2 -2 -2.5 1}
check {list [expr {int(2**64 + 5)}] [expr {entier(1e20)}] [expr {isqrt(10**41)}] [expr {sqrt(16)}] [expr {round(0.49999999999999994)}] [expr {floor(2**70 - 1)}]} {5 100000000000000000000 316227766016837933199 4.0 0 1.1805916207174112e+21}
check {list [expr {max(1, 2.5, 2)}] [expr {min(3, 2**70)}] [expr {fmod(7, 4)}] [expr {hypot(3, 4)}] [expr {pow(2, 10)}] [expr {log(0)}]} {2.5 3 3.0 5.0 1024.0 -Inf}
check {list [expr {srand(42)}] [expr {rand()}]} {0.00032870750889587566 0.5245871020129822}
check {proc tcl::mathfunc::twice {x} {expr {2 * $x}}; expr {twice(4)}} 8
check {list [tcl::mathop::+] [tcl::mathop::* 2 3 4] [tcl::mathop::- 1] [tcl::mathop::/ 2] [tcl::mathop::** 2 3 2] [tcl::mathop::< 1 2 2] [tcl::mathop::in a {a}]} {0 24 -1 0.5 512 0 1}
check-error {tcl::mathop::% 1} {wrong # args: should be "tcl::mathop::% integer integer"}

# Errors in values
check-error {expr {1 / 0}} {divide by zero}
check-error {expr {1 % 0}} {divide by zero}
check-error {expr {0.0 / 0}} {domain error: argument not in valid range}
check-error {expr {"a" + 1}} {can't use non-numeric string as operand of "+"}
check-error {expr {"" * 1}} {can't use empty string as operand of "*"}
check-error {expr {"08" - 1}} {can't use invalid octal number as operand of "-"}
check-error {expr {1.5 & 1}} {can't use floating-point value as operand of "&"}
check-error {expr {!"x"}} {can't use non-numeric string as operand of "!"}
check-error {expr {"x" && 1}} {expected boolean value but got "x"}
check-error {expr {NaN + 1}} {can't use non-numeric floating-point value as operand of "+"}
check-error {expr {0 ** -1}} {exponentiation of zero by negative power}
check-error {expr {2 ** 1000000000}} {exponent too large}
check-error {expr {1 << -1}} {negative shift argument}
check-error {expr {1 << 2**40}} {integer value too large to represent}
check-error {expr {sqrt(-1)}} {domain error: argument not in valid range}
check-error {expr {isqrt(-1)}} {square root of negative argument}
check-error {expr {int(Inf)}} {integer value too large to represent}
check-error {expr {abs("a")}} {expected number but got "a"}
check-error {expr {sin()}} {not enough arguments for math function "sin"}
check-error {expr {sin(1, 2)}} {too many arguments for math function "sin"}
check-error {expr {max()}} {not enough arguments to math function "max"}
check-error {expr {max("a")}} {expected floating-point number but got "a"}
check-error {expr {nope(1)}} {invalid command name "tcl::mathfunc::nope"}

# Errors in syntax
check-error {expr {}} {empty expression
in expression ""}
check-error {expr {1 +}} {missing operand at _@_
in expression "1 +_@_"}
check-error {expr {1 2}} {missing operator at _@_
in expression "1 _@_2"}
check-error {expr {* 2}} {missing operand at _@_
in expression "_@_* 2"}
check-error {expr {(1}} {unbalanced open paren
in expression "(1"}
check-error {expr {1)}} {unbalanced close paren
in expression "1)"}
check-error {expr {()}} {empty subexpression at _@_
in expression "(_@_)"}
check-error {expr {1 ? 2}} {missing operator ":" at _@_
in expression "1 ? 2_@_"}
check-error {expr {1 : 2}} {unexpected operator ":" without preceding "?"
in expression "1 : 2"}
check-error {expr {1 ? 2 : 3 : 4}} {unexpected operator ":" without preceding "?"
in expression "1 ? 2 : 3 : 4"}
check-error {expr {(1 : 2) + 3}} {unexpected operator ":" without preceding "?"
in expression "(1 : 2) + 3"}
check-error {expr {1, 2}} {unexpected "," outside function argument list
in expression "1, 2"}
check-error {expr {sin(1,)}} {missing function argument at _@_
in expression "sin(1,_@_)"}
check-error {expr {sin(,1)}} {missing function argument at _@_
in expression "sin(_@_,1)"}
check-error {expr {1 = 2}} {incomplete operator "="
in expression "1 = 2"}
check-error {expr {1 @ 2}} {invalid character "@"
in expression "1 @ 2"}
check-error {expr {abc}} {invalid bareword "abc"
in expression "abc";
should be "$abc" or "{abc}" or "abc(...)" or ...}
check-error {expr {08}} {invalid bareword "08"
in expression "08";
should be "$08" or "{08}" or "08(...)" or ... (invalid octal number?)}
check-error {expr {0b2}} {invalid bareword "0b2"
in expression "0b2";
should be "$0b2" or "{0b2}" or "0b2(...)" or ... (invalid binary number?)}
check-error {expr {1e}} {invalid bareword "1e"
in expression "1e";
should be "$1e" or "{1e}" or "1e(...)" or ...}
check-error {expr {$}} {invalid character "$"
in expression "$"}
check-error {expr {"a}} {missing "
in expression ""a"}
check-error {expr {[a}} {missing close-bracket
in expression "[a"}
check-error {expr {1111111111111 + 2222222222222222222 + 333333333333333333333 4444444444444444444 + 55555555555555555}} {missing operator at _@_
in expression "...333333333333333333333 _@_4444444444444444444 + ..."}

corrected "tclsh prints some powers of two as a neighbouring double" {
    check {expr {2.0 ** 64}} 1.8446744073709552e+19
}

# Without braces, the text of each value is part of the expression
check {lmap x {2 -2 1+1 0x10 1.5 {[list 3]}} {expr $x * 3}} {6 -6 4 48 4.5 9}
check {lmap x {1 2} {expr $x$x + $x.5}} {12.5 24.5}
check {lmap x {16 0x10} {expr $x eq 16}} {1 0}

# A sum of any length, the first time and again.
check {lmap pass {1 2 3} {expr [join [lrepeat 20000 -3] +]}} {-60000 -60000 -60000}
check {set no 0; expr [join [lrepeat 5000 {$no}] ||] || 1} 1
