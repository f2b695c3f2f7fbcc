# Pieces
check {list [string length aé] [string bytelength aé\0] [string index abc end-1] [string index abc 3] [string cat a {} b]} {2 5 b {} ab}
check {list [string range abcdef 1 end-1] [string range abc -5 9] [string range abc 2 1]} {bcde abc {}}
check {list [string replace abcd 1 2 X] [string replace abcd 1 2] [string replace abc 3 3 x] [string replace abc -1 0 x]} {aXd ad abc xbc}
check {list [string repeat ab 3] [string repeat ab -1] [string reverse abc] [string reverse a\ud83d\ude00]} "ababab {} cba \ud83d\ude00a"
check {list [string trim "\0 a\u200b"] [string trimleft xxaxx x] [string trimright abcba ab] [string trim abc {}]} {a axx abc abc}
check {list [string wordstart {ab cd} 4] [string wordend {ab cd} 0] [string wordend {ab cd} 2] [string wordend ab 9]} {3 2 3 2}
check-error {string index abc x} {bad index "x": must be integer?[+-]integer? or end?[+-]integer?}
check-error {string repeat x 9999999999} {integer value too large to represent}

# Case
check {list [string toupper aßÿ\u1f80] [string tolower \u023aİ] [string totitle {hELLO wORLD}] [string totitle \u01c6a]} "A\u00df\u0178\u1f88 \u023ai {Hello world} \u01c5a"
check {list [string toupper abcd 1] [string toupper abcd 1 end-1] [string totitle abcd 2 9] [string tolower AB 5]} {aBcd aBCd abCd AB}

# Comparing and searching
check {list [string compare a b] [string compare -nocase B a] [string compare -length 2 abc abd] [string equal -nocase É é]} {-1 1 0 1}
check {list [string first a abca 1] [string first {} a] [string last a abca] [string last bc abcbc 3]} {3 -1 3 1}
check {list [string map {abc 1 ab 2 a 3 1 0} 1abcaababcabababc] [string map -nocase {A x} aA] [string map {{} x} a]} {01321221 xx a}
check {list [string match {[a-c]*\?} b1?] [string match -nocase A?C abc] [string match * {}]} {1 1 1}
check-error {string compare -x a b} {bad option "-x": must be -nocase or -length}
check-error {string equal -length a b} {wrong # args: should be "string equal ?-nocase? ?-length int? string1 string2"}
check-error {string map a b} {char map list unbalanced}

# Classes
check {lmap class {alnum alpha ascii digit lower upper space punct xdigit wordchar graph print control} {string is $class a1}} {1 0 1 0 0 0 0 0 1 1 1 1 0}
check {lmap text {12 { 12 } 0x1f 08 1.0 4294967296 {}} {list [string is integer $text] [string is entier -strict $text]}} {{1 1} {1 1} {1 1} {0 0} {0 0} {0 1} {1 0}}
check {lmap text {1e5x infx 1e 12a 18446744073709551616} {string is wideinteger -failindex at $text; set at}} {1 0 1 2 -1}
check {lmap text {1 2 tr o off} {list [string is boolean $text] [string is true $text] [string is false $text]}} {{1 1 0} {0 0 0} {1 1 0} {0 0 0} {1 0 1}}
check {list [string is list -failindex at {a {b}c}] $at [string is list -strict {}] [string is double .5e3]} {0 2 1 1}
check-error {string is al x} {ambiguous class "al": must be alnum, alpha, ascii, control, boolean, digit, double, entier, false, graph, integer, list, lower, print, punct, space, true, upper, wideinteger, wordchar, or xdigit}
check-error {string is alpha -failindex x} {wrong # args: should be "string is alpha ?-strict? ?-failindex var? str"}

# split and join
check {list [split a,b,,c ,] [split "a b\tc"] [split abc {}] [split {} ,] [split a-b+c +-] [llength [split \ud83d\ude00 {}]]} {{a b {} c} {a b c} {a b c} {} {a b c} 1}
check {list [join {a {b c} d} ,] [join {{a b}}] [join {}] [join {1 2} {}]} {{a,b c,d} {a b} {} 12}
check-error {join "\{"} {unmatched open brace in list}

check-error {tcl::prefix match {} a} {bad option "a": no valid options}
check-error {tcl::prefix match -error a -message {b} c} {error options must have an even number of elements}
check {expr {hypot(1.5, 1)}} 1.8027756377319946
