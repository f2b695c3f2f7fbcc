proc trace-of {script} {catch {uplevel #0 $script} message options; regsub {\n    \("uplevel" body.*$} [dict get $options -errorinfo] {}}
proc options-of {script} {catch $script message options; dict remove $options -errorstack -errorinfo}

# catch
check {list [catch {list a} r] $r [catch {error b} r] $r [catch {return c} r] $r [catch break] [catch continue]} {0 a 1 b 2 c 3 4}
check {catch {error a b {C D}}; list $::errorInfo $::errorCode} {b {C D}}
check {set s {error x}; list [catch $s r] $r} {1 x}
check-error {array set whole {}; catch {} whole} {can't set "whole": variable is array}
check {options-of {list}} {-code 0 -level 0}
check {options-of {throw {A B} c}} {-errorcode {A B} -code 1 -level 0 -errorline 1}
check {options-of {return -code 7 -level 3 -foo bar x}} {-foo bar -code 7 -level 3}
check {options-of {return -code error x}} {-code 1 -level 1 -errorcode NONE}
check {options-of {return -options {-code break -options {-a 1}} -level 0}} {-a 1 -code 3 -level 0}
check {options-of "\n\nerror x"} {-code 1 -level 0 -errorcode NONE -errorline 1}
check {lmap s {{set ::nope} {expr {1/0}} nope {lindex a b} {dict get {} k} {list {*}\{} {set}} {dict get [options-of $s] -errorcode}} {{TCL LOOKUP VARNAME ::nope} {ARITH DIVZERO {divide by zero}} {TCL LOOKUP COMMAND nope} {TCL VALUE INDEX} {TCL LOOKUP DICT k} {TCL VALUE LIST BRACE} {TCL WRONGARGS}}
check-error {return -code bad} {bad completion code "bad": must be ok, error, return, break, continue, or an integer}
check-error {return -level -1} {bad -level value: expected non-negative integer but got "-1"}
check-error {return -options a} {bad -options value: expected dictionary but got "a"}
check-error {return -code error -errorcode "\{"} bad\ -errorcode\ value:\ expected\ a\ list\ but\ got\ \"\{\"
check-error {throw {} x} {type must be non-empty list}
check {proc p {} {catch {error a b C} r o; return -options $o $r}; list [catch p r] $r $::errorCode} {1 a C}

# try
check {try {list a} on ok {r} {list got $r}} {got a}
check {try {throw {A B C} m} trap {A X} {} {list 1} trap {A B} {r o} {list $r [dict get $o -errorcode]} on error {} {list 3}} {m {A B C}}
check {try {error a} on error {} - on break {r} {list $r}} a
check {set r {}; catch {try {error a} finally {lappend r f}} m; lappend r $m} {f a}
check-error {try {error a} finally {error b}} b
check {catch {try {error a} on error {} {error b}} m o; dict get $o -during -code} 1
check {proc p {} {try {return a} finally {set ::done 1}; return b}; list [p] $done} {a 1}
check {set r {}; foreach i {1 2 3} {try {if {$i == 1} continue; break} finally {lappend r $i}}; set r} {1 2}
check-error {try {} on} {wrong # args to on clause: must be "... on code variableList script"}
check-error {try {} trap a b} {wrong # args to trap clause: must be "... trap pattern variableList script"}
check-error {try {} finally} {wrong # args to finally clause: must be "... finally script"}
check-error {try {} finally a b} {finally clause must be last}
check-error {try {} on ok {} -} {last non-finally clause must not have a body of "-"}
check-error {try {} on nope {} {}} {bad completion code "nope": must be ok, error, return, break, continue, or an integer}
check-error {try {} what} {bad handler type "what": must be finally, on, or trap}

# Traces name the innermost command of each script
proc inner {} {
    if 1 {
        foreach x {1} {
            set y [list [error boom]]
        }
    }
}
proc outer {} {
    try {inner} finally {}
}
check {trace-of outer} {boom
    while executing
"error boom"
    (procedure "inner" line 4)
    invoked from within
"inner"
    (procedure "outer" line 2)
    invoked from within
"outer"}
check {trace-of {foreach x 1 {while 1 {error a}}}} {a
    while executing
"error a"
    ("foreach" body line 1)
    invoked from within
"foreach x 1 {while 1 {error a}}"}
check {trace-of {set c while; $c 1 {error a}}} {a
    while executing
"error a"
    ("while" body line 1)
    invoked from within
"$c 1 {error a}"}
check {trace-of {set c switch; $c a {a {error a}}}} {a
    while executing
"error a"
    ("a" arm line 1)
    invoked from within
"$c a {a {error a}}"}
check {trace-of {dict for {k v} {a b} {error a}}} {a
    while executing
"error a"
    ("dict for" body line 1)
    invoked from within
"dict for {k v} {a b} {error a}"}
check {trace-of {namespace eval n {eval {error a}}}} {a
    while executing
"error a"
    ("eval" body line 1)
    invoked from within
"eval {error a}"
    (in namespace eval "::n" script line 1)
    invoked from within
"namespace eval n {eval {error a}}"}
check {trace-of {apply {{} {error a}}}} {a
    while executing
"error a"
    (lambda term "{} {error a}" line 1)
    invoked from within
"apply {{} {error a}}"}
check {trace-of {try {error a} on error {} {error b}}} {b
    while executing
"error b"
    ("try ... on" handler line 1)}
check {trace-of {proc p {} {return -code error a}; p}} {a
    while executing
"p"}
check {trace-of {proc p {} {error a "my trace"}; p}} {my trace
    (procedure "p" line 1)
    invoked from within
"p"}
check {trace-of {set x 1; incr x y}} {expected integer but got "y"
    (reading increment)
    invoked from within
"incr x y"}
check {trace-of {set x "a"b}} {extra characters after close-quote
    while executing
"set x "a"b"}
check {trace-of "list [string repeat {long } 40] \$nope"} {can't read "nope": no such variable
    while executing
"list long long long long long long long long long long long long long long long long long long long long long long long long long long long long long ..."}
check {proc p {} {switch a {
    b {}
    a {
        nope
    }
}}; trace-of p} {invalid command name "nope"
    while executing
"nope"
    (procedure "p" line 4)
    invoked from within
"p"}
