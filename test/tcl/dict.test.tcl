check {set d [dict create b 1 a 2 b 3]; list $d [dict size $d] [dict keys $d] [dict values $d 2*]} {{b 3 a 2} 2 {b a} 2}
check {list [dict get {a {b c}} a b] [dict get {a 1  a 2}] [dict exists {a {b c}} a b] [dict exists {a b} a b] [dict exists a a]} {c {a 2} 1 0 0}
check {set d {1 a 01 b 1.0 c}; list [dict get $d [expr 1]] [dict get $d 01] [dict get $d [expr 1.0]]} {a b c}
check {set d {a 1 a 2}; dict size $d; list $d [llength $d]} {{a 1 a 2} 4}
check-error {dict get {a b} c} {key "c" not known in dictionary}
check-error {dict get {a b} a b} {missing value to go with key}
check-error {dict size {a}} {missing value to go with key}
check-error {dict size {"a"b c}} {dict element in quotes followed by "b" instead of space}
check-error {dict create a} {wrong # args: should be "dict create ?key value ...?"}
check {unset -nocomplain d; dict set d a b 1; dict set d a c 2; dict set d z 3; dict unset d a b; dict unset d nope} {a {c 2} z 3}
check-error {dict unset d nope deeper} {key "nope" not known in dictionary}
check {set d {a 1 b 2}; dict unset d a; dict set d a 3} {b 2 a 3}
check {set d {}; dict incr d n; dict incr d n 5; dict lappend d l a b; dict append d s x y} {n 6 l {a b} s xy}
check-error {dict incr d s} {expected integer but got "xy"}
check {list [dict merge] [dict merge {a  1}] [dict merge {a 1 b 2} {a 3} {c 4}] [dict remove {a 1 b 2} a z] [dict replace {a 1} a 2 b 3]} {{} {a  1} {a 3 b 2 c 4} {b 2} {a 2 b 3}}
check-error {dict replace {} a} {wrong # args: should be "dict replace dictionary ?key value ...?"}
check {set d {ab 1 ac 2 b 3}; list [dict filter $d key a* z] [dict filter $d value 3] [dict filter $d script {k v} {if {$v == 3} break; expr {$v > 1}}]} {{ab 1 ac 2} {b 3} {ac 2}}
check-error {dict filter {} nope} {bad filterType "nope": must be key, script, or value}
check-error {dict filter {} script a b} {must have exactly two variable names}
check {set r {}; dict for {k v} {a 1 b 2 c 3} {if {$v == 2} continue; lappend r $k$v}; set r} {a1 c3}
check {dict map {k v} {a 1 b 2} {set k $k$k; expr {$v * 2}}} {aa 2 bb 4}
check-error {dict for a {} {}} {must have exactly two variable names}
check {set d {a 1 b 2}; dict update d a x b y c z {incr x; unset y; set z 9}; set d} {a 2 c 9}
check {set d {in {a 1 b 2}}; dict with d in {incr a; unset b}; set d} {in {a 2}}
check {set d {a 1}; catch {dict with d {set a 2; error x}}; set d} {a 2}
check {proc p {} {set d {a 1}; dict with d {return $a}}; p} 1
check-error {dict s} {unknown or ambiguous subcommand "s": must be append, create, exists, filter, for, get, incr, info, keys, lappend, map, merge, remove, replace, set, size, unset, update, values, or with}
check-error {dict get} {wrong # args: should be "dict get dictionary ?key ...?"}

# Writing to a dict never changes a copy of it
check {set a {}; dict set a x 1; set b $a; dict set a y 2; dict set b z 3; dict set a x 4; list $a $b} {{x 4 y 2} {x 1 z 3}}
check {set a {p 1 q 2 r 3}; set kept {}; foreach k {q p r} {dict unset a $k; lappend kept $a; dict set a $k 0}; lappend kept $a} {{p 1 r 3} {r 3 q 0} {q 0 p 0} {q 0 p 0 r 0}}
check {apply {{} {set d {}; dict unset d x; dict set d outer inner 1; set d}}} {outer {inner 1}}
