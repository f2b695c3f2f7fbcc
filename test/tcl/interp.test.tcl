# Child interpreters.

check {interp create a} a
check {list [interp exists a] [interp exists b] [interp children] [interp issafe a]} {1 0 a 0}
check {set x outer; a eval {set x inner}; list $x [interp eval a set x]} {outer inner}
check {list [interp create {a b}] [a eval interp children] [interp eval {a b} expr 6*7]} {{a b} b 42}
check {set name [interp create]; interp delete $name; set name} interp0
check-error {interp create a} {interpreter named "a" already exists, cannot create}
check-error {interp eval {a z} list} {could not find interpreter "a z"} {TCL LOOKUP INTERP {a z}}
check-error {interp delete {}} {cannot delete the current interpreter}
check-error {a eval} {wrong # args: should be "a eval arg ?arg ...?"}
check-error {interp hide a} {wrong # args: should be "interp hide path cmdName ?hiddenCmdName?"}

# Results of every kind cross over.
check {a eval {return 5}} 5
check {catch {a eval break}} 3
check-error {a eval {throw {MY CODE} failed}} failed {MY CODE}
check {a eval {set errorCode}} {MY CODE}
check {set env(CASE_SHARED) 1; a eval {incr env(CASE_SHARED)}; set env(CASE_SHARED)} 2
check {a eval {unset env(CASE_SHARED)}; list [catch {set env(CASE_SHARED)}] [array names env CASE_SHARED]} {1 {}}
check {a eval {package require base64; base64::encode abc}} YWJj

# Aliases.
check {interp alias a add {} tcl::mathop::+ 1; a eval add 2 3} 6
check {list [a alias add] [lsearch -inline [a aliases] add]} {{tcl::mathop::+ 1} add}
check {a alias get set; apply {{} {set local 7; a eval get local}}} 7
check {interp alias {} there a set; there y 3; a eval set y} 3
check {interp target {} there} a
check {a alias add {}; a eval info commands add} {}
check-error {interp alias {} ping a pong; interp alias a pong {} ping} \
    {cannot define or rename alias "pong": would create a loop}
check-error {interp alias {} one {} two; rename one two} {cannot define or rename alias "two": would create a loop}

# Hidden commands.
check {a hide list; list [a hidden] [catch {a eval list 1}] [a invokehidden list 1 2]} {list 1 {1 2}}
check {a expose list words; a eval words 1 2} {1 2}
check {a hide set; a invokehidden -namespace n set v 1; a expose set; a eval set n::v} 1
check-error {a invokehidden nothing} {invalid hidden command name "nothing"}

# Channels and events.
check {
    set file [open shared.txt w]
    interp share {} $file a
    puts $file one
    close $file
    a eval "puts $file two; close $file"
    set file [open shared.txt]
    interp transfer {} $file a
    list [catch {gets $file}] [a eval read $file] [a eval close $file]
} "1 {one\ntwo\n} {}"
check {a alias finish set ::done; a eval {after 1 {finish yes}}; vwait done; set done} yes

# Deleting.
check {interp delete a; list [info commands a] [info commands there] [interp exists {a b}]} {{} {} 0}
check {interp create c; rename c {}; interp exists c} 0
check-error {interp create c; c alias leave interp delete c; c eval {leave; set x 1}} \
    {attempt to call eval in deleted interpreter}

pkish-only "there is no sandbox" {
    foreach script {{interp create -safe} {interp limit {} commands} {interp cancel}} {
        check "catch {$script}; lrange \$errorCode 0 1" {PKISH UNSUPPORTED}
    }
    check {interp create d; expr {[d eval package provide pkish] eq [package provide pkish]}} 1
}
