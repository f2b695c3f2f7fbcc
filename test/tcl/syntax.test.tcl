# Words, quotes and braces
check {list a	b   c} {a b c}
check list\ \"a\ b\"\ \{c\ d\}\ \"e\ \{f\"\ \{g\ \"h\} {{a b} {c d} e\ \{f {g "h}}
check {list a"b a{b} a\ b} {a\"b a{b} {a b}}
check {list {a {b c} \{ d}} {{a {b c} \{ d}}
check-error {set x "a"b} {extra characters after close-quote}
check-error {set x {a}b} {extra characters after close-brace}
check-error {set x "abc} {missing "}
check-error set\ x\ \{abc {missing close-brace}
check-error {set x [list a} {missing close-bracket}
check-error {set x $a(b} {missing )}
check-error set\ x\ \$\{a {missing close-brace for variable name}
check {list a;list b} b
check {list [] [list a; list b] [list "]"] [list {]}] ]} {{} b {\]} {\]} \]}
check list\ a\\\n\ \ \ \ b\ \{c\\\n\ \ \ \ d\}\ \"e\\\n\ \ \ \ f\" {a b {c d} {e f}}

# Comments
check {set x 1 ;# set x 2} 1
check {list a #b} {a #b}
check {eval "# one \\\n two\nlist three"} three
check {list [# comment ]
list a]} a

# Backslashes
check {binary encode hex "\a\b\f\n\r\t\v\\\q"} 07080c0a0d090b5c71
check {list \x41\x414 \u41\u00e9z \101\1011 \400 \8 \xg \ug \U41} {AA4 Aéz AA1 { 0} 8 xg ug A}
check {eval "list a\\"} {a\\}

# Variables
set a 1; set {b c} 2; set arr(x) 3; set arr(1) 4; set {arr(p q)} 5; set (e) 6; namespace eval ns {variable v 7}
check {list $a ${b c} $arr(x) $arr($a) $arr([set a]) $arr(p q) ${arr(x)} $(e)} {1 2 3 4 4 5 3 6}
check {list $ns::v $::ns:::v $a:b $a.b $ $-x a$} {7 7 1:b 1.b {$} {$-x} {a$}}
check {list "$a$a" $a$a $arr(x)y} {11 11 3y}
check {set x {$a}; list $x "$x"} {{$a} {$a}}

# Expansion
check {list {*}{a b} {*}"c {d e}" {*}[list] {*}$a {*} x} {a b c {d e} 1 * x}
check {{*}{list a} b} {a b}
check {{*}{} list a} a
check {{*}{}} {}
check-error {list {*}{a "b"c}} {list element in quotes followed by "c" instead of space}
check-error {list {*}{*}a} {extra characters after close-brace}

# Substitutions happen once, from left to right
check {set i 0; list [incr i] $i [incr i] $i} {1 1 2 2}
check {set i 0; set arr($i) [incr i]; set arr(0)} 1
check {set c list; $c a} a
check {set x 0; catch {eval "set x 1; set y \{"}; set x} 1

# Text never becomes code
check {list {"); process.exit(3); ("} \` \${a} \u2028 */ __proto__} {{"); process.exit(3); ("} ` {${a}}   */ __proto__}
check {set __proto__ 1; set constructor 2; proc toString {} {return 3}; list $__proto__ $constructor [toString]} {1 2 3}

# Completeness
check lmap\ s\ \[list\ \"\"\ \"a\ \\\{\"\ \"a\ \\\"\"\ \"a\ \\\[\"\ \"a\ \{b\}c\"\ \"a\\\\\\n\"\ \"a\\\\\\\\\\n\"\ \"a\\\\\"\ \"\\\$a(\"\ \"#\ \\\{\"\ \"a\ \\\{\\\}\"\ \"\\\$\{a\"\]\ \{info\ complete\ \$s\} {1 0 0 0 1 0 1 1 0 1 1 0}

# subst
check {subst {$a [list b] \x41 $arr(x) "q" {r}}} {1 b A 3 "q" {r}}
check {list [subst -novariables {$a [set a]}] [subst -nocommands {$arr([set a]) [x]}] [subst -nob {\n$a}]} {{$a 1} {4 [x]} {\n1}}
check {list [subst {a[break]b}] [subst {a[continue]b}] [subst {a[return x]b}] [subst {a[return -code 9 y]b}]} {a ab axb ayb}
check-error {subst "a \[set a"} {missing close-bracket}
check-error {subst -bad x} {bad option "-bad": must be -nobackslashes, -nocommands, or -novariables}
check-error subst {wrong # args: should be "subst ?-nobackslashes? ?-nocommands? ?-novariables? string"}
