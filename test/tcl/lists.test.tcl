# Quoting
check {list {} a {b c} \{ \} a\{\} {a"b} {"a} a\] \$a a\\ "a\\\nb" #a {a;b} "\t"} {{} a {b c} \{ \} a{} a\"b {"a} a\] {$a} a\\ a\\\nb #a {a;b} {	}}
check {list #a b} {{#a} b}
check {list "#\{"} {\#\{}
check-error {llength "a \{"} {unmatched open brace in list}
check-error {llength {a "b}} {unmatched open quote in list}
check-error {llength {{a}b}} {list element in braces followed by "b" instead of space}
check {lindex {a\ b "c\td" {e\tf}} 1} {c	d}

# Reading
check {set l {a {b {c d}} e}; list [lindex $l] [lindex $l end] [lindex $l 1 1 0] [lindex $l {1 1 1}] [lindex $l 9] [lindex $l -1] [lindex $l end-1] [lindex $l 0+2] [lindex $l {}]} {{a {b {c d}} e} e c d {} {} {b {c d}} e {a {b {c d}} e}}
check-error {lindex {a b} x} {bad index "x": must be integer?[+-]integer? or end?[+-]integer?}
check-error {lindex {a b} 5 x} {bad index "x": must be integer?[+-]integer? or end?[+-]integer?}
check-error {lindex {a b} 08} {bad index "08": must be integer?[+-]integer? or end?[+-]integer? (looks like invalid octal number)}
check-error {lindex {a b} 1.0} {bad index "1.0": must be integer?[+-]integer? or end?[+-]integer?}
check {list [lrange {a b c d} 1 end-1] [lrange {a  b} -5 9] [lrange {a b} 1 0] [lrange {a b} 0 -5]} {{b c} {a b} {} {}}
check {list [lassign {1 2 3} a b] $a $b [lassign {1} a b] $b} {3 1 2 {} {}}

# Building
check {list [concat { a } {} {b {c}} "d\\ " e] [concat [list a] [list #b]] [concat]} {{a b {c} d\  e} {a {#b}} {}}
check {list [linsert {a b} 1 x y] [linsert {a b} end x] [linsert {a b} end-1 x] [linsert {a b} -3 x]} {{a x y b} {a b x} {a x b} {x a b}}
check {list [lreplace {a b c} 1 1 x y] [lreplace {a b c} end end] [lreplace {a b} 1 0 x] [lreplace {a b} 5 6 x] [lreplace {a b} -1 -1 x] [lreplace {} 0 0]} {{a x y c} {a b} {a x b} {a b x} {x a b} {}}
check {list [lrepeat 2 a {b c}] [lrepeat 0 a] [lrepeat 3] [lreverse {a {b c}}]} {{a {b c} a {b c}} {} {} {{b c} a}}
check-error {lrepeat -1 a} {bad count "-1": must be integer >= 0}
check {unset -nocomplain l; lappend l; lappend l a {b c}} {a {b c}}
check {set l {a   b}; list [lappend l] [lappend l c]} {{a   b} {a b c}}
check-error {set l "\{"; lappend l a} {unmatched open brace in list}
check {set l {a {b c}}; lset l 1 0 x; lset l {1 end+1} y; lset l end+1 z} {a {x c y} z}
check {set l {a b}; list [lset l {} x] [lset l y]} {x y}
check-error {set l {a b}; lset l 3 x} {list index out of range}
check-error {lset unset 0 x} {can't read "unset": no such variable}

# Writing to a list never changes a copy of it
check {set a {}; lappend a 1 2; set b $a; lappend a 3; lappend b 4; list $a $b} {{1 2 3} {1 2 4}}
check {set a [lrepeat 3 0]; set kept {}; foreach i {0 1 2} {lset a $i 1; lappend kept $a}; set kept} {{1 0 0} {1 1 0} {1 1 1}}
check {set a {}; lappend a 1; lappend a $a; lset a 0 $a} {{1 1} 1}

# lsort
check {lsort {b A a B 10 9}} {10 9 A B a b}
check {list [lsort -integer {10 9 0x2 -1}] [lsort -real -decreasing {1.5 1e1 2}] [lsort -integer [list [expr 3] [expr 1]]] [lsort -nocase {b A a B}]} {{-1 0x2 9 10} {1e1 2 1.5} {1 3} {A a b B}}
check {lsort -dictionary {a10 a9 A9 a09 b B a 1 01 {} bigBoy bigboy bigbang}} {{} 1 01 a A9 a9 a09 a10 B b bigbang bigBoy bigboy}
check {list [lsort -index 1 {{a 2} {b 1}}] [lsort -index {0 end} {{{a z}} {{b y}}}] [lsort -indices {c a b}] [lsort -unique -index 0 {{a 1} {b 2} {a 3}}]} {{{b 1} {a 2}} {{{b y}} {{a z}}} {1 2 0} {{a 3} {b 2}}}
check {list [lsort -stride 2 -index 1 -integer {a 10 b 9}] [lsort -stride 2 -indices {b 1 a 2}] [lsort -decreasing -index 0 {{a 1} {a 2} {b 3}}]} {{b 9 a 10} {2 3 0 1} {{b 3} {a 1} {a 2}}}
check {lsort -command {apply {{a b} {expr {[string length $a] - [string length $b]}}}} {ccc a bb d}} {a d bb ccc}
check-error {lsort -command list {a b}} {-compare command returned non-integer result}
check-error {lsort -integer {1 a}} {expected integer but got "a"}
check-error {lsort -index 2 {{a b}}} {element 2 missing from sublist "a b"}
check-error {lsort -index -1 {a}} {index "-1" cannot select an element from any list}
check-error {lsort -stride 2 {a}} {list size must be a multiple of the stride length}
check-error {lsort -stride 1 {a}} {stride length must be at least 2}
check-error {lsort -stride 2 -index 2 {a b}} {when used with "-stride", the leading "-index" value must be within the group}
check-error {lsort -index {a b}} {"-index" option must be followed by list index}
check-error {lsort -in {}} {ambiguous option "-in": must be -ascii, -command, -decreasing, -dictionary, -increasing, -index, -indices, -integer, -nocase, -real, -stride, or -unique}

# lsearch
check {set l {ab cd ae cd}; list [lsearch $l c*] [lsearch -exact $l c*] [lsearch -all $l a*] [lsearch -inline -all -not $l a*] [lsearch -start 2 $l cd] [lsearch -regexp $l e$] [lsearch -nocase $l CD] [lsearch -inline $l z]} {1 -1 {0 2} {cd cd} 3 2 1 {}}
check {list [lsearch -exact -integer {1 0x2} 2] [lsearch -exact -real {1 2.0} 2] [lsearch -sorted {a b b c} b] [lsearch -sorted -decreasing -integer {9 5 1} 1] [lsearch -sorted {a c} b]} {1 1 1 2 -1}
check {lmap x {0 1 4 5 9} {lsearch -bisect -integer {1 3 5 5} $x}} {-1 0 1 3 3}
check {set l {{a 1} {b 2}}; list [lsearch -index 1 $l 2] [lsearch -index 1 -subindices $l 2] [lsearch -index 1 -subindices -all -inline $l 2] [lsearch -index 1 -subindices -inline $l 2] [lsearch -index 1 -subindices $l z]} {1 {1 1} 2 {b 2} {-1 1}}
check-error {lsearch -subindices a a} {-subindices cannot be used without -index option}
check-error {lsearch -bisect -all a a} {-bisect is not compatible with -all or -not}
check-error {lsearch -start a a} {missing starting index}
check-error {lsearch -exact -integer {a} 1} {expected integer but got "a"}

# tcl::prefix
check {list [tcl::prefix all {ab ac b} a] [tcl::prefix longest {abc abd} a] [tcl::prefix match {apple pear} p] [tcl::prefix match -error {} {a} z]} {{ab ac} ab pear {}}
check-error {tcl::prefix match -message fruit {apple apricot pear} ap} {ambiguous fruit "ap": must be apple, apricot, or pear}

# A list that is changed in place, while another variable or a running command holds it.
check {apply {{} {set a {}; lappend a 1; set b $a; lappend a 2; lset a 0 x; list $a $b}}} {{x 2} 1}
check {apply {{} {set a {}; lappend a 1; set b [lindex $a {}]; lappend a 2; list $a $b}}} {{1 2} 1}
check {apply {{} {set a {}; lappend a old; list [lindex $a [lset a 0 new; list 0]] $a}}} {old new}
check {apply {{} {set a {}; lappend a 1; trace add variable a write {lappend seen}; lappend a 2; llength $seen}}} 3
check {apply {{} {set a [lrepeat 40 0]; set a [lrange $a 0 end-1]; set b [lreplace $a end end]; lappend b 1; lrange $a end-1 end}}} {0 0}
check {set seen {}; lsort -command {apply {{a b} {lappend ::seen $a$b; string compare $a $b}}} {e d c b a}; set seen} {ed cb db dc ba}
