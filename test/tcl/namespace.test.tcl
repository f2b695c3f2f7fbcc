check {namespace eval a::b {variable v 1; proc get {} {variable v; list $v [namespace current]}}; a::b::get} {1 ::a::b}
check {list [namespace children a] [namespace parent a::b] [namespace exists a::c] [namespace qualifiers ::a:::b::c] [namespace tail a::b::] [namespace which -variable a::b::v] [namespace which set]} {::a::b ::a 0 ::a:::b {} ::a::b::v ::set}
check {set g global; namespace eval a {set g changed; set own 1}; list $g $a::own [info vars a::*]} {changed 1 ::a::own}
check {namespace eval a {set r $g; variable g mine; list $r $g $::g}} {changed mine changed}
check {namespace eval a {variable declared}; list [info exists a::declared] [info vars a::d*]} {0 ::a::declared}
check {proc p {} {namespace upvar a::b v l; incr l}; p} 2
check-error {namespace eval a {variable x(1)}} {can't define "x(1)": name refers to an element in an array}
check-error {namespace children nope} {namespace "nope" not found in "::"}
check-error {namespace delete nope} {unknown namespace "nope" in namespace delete command}
check {namespace eval gone {proc p {} {namespace delete ::gone; q}; proc q {} {return alive}}; list [gone::p] [namespace exists gone]} {alive 0}
check-error {proc p {} {set ::gone::v}; namespace eval gone {variable v 1}; p; namespace delete gone; p} {can't read "::gone::v": no such variable}
check {set c [namespace eval a {namespace code {list [namespace current]}}]; list $c [{*}$c x {y z}]} {{::namespace inscope ::a {list [namespace current]}} {::a x {y z}}}
check {namespace eval a {namespace path b; list [get] [namespace path]}} {{2 ::a::b} ::a::b}
check {namespace eval u {namespace unknown {list missing}; zork 1}} {missing zork 1}

# Imports
check {namespace eval lib {namespace export f*; proc f {} {return 1}; proc g {} {}}; namespace import lib::*; list [f] [namespace origin f] [namespace import] [info commands g]} {1 ::lib::f f {}}
check {proc lib::f {} {return 2}; f} 2
check {rename lib::f {}; info commands f} {}
check-error {proc lib::f {} {}; proc f {} {}; namespace import lib::f} {can't import command "f": already exists}
check {namespace import -force lib::f; namespace forget lib::f; info commands f} {}
check-error {namespace import nope::*} {unknown namespace in import pattern "nope::*"}
check-error {namespace import f} {no namespace specified in import pattern "f"}
check-error {namespace eval lib {namespace import ::lib::f}} {import pattern "::lib::f" tries to import from namespace "lib" into itself}
check-error {namespace export a::b} {invalid export pattern "a::b": pattern can't specify a namespace}

# Ensembles
check {namespace eval e {namespace export *; proc one {x} {list 1 $x}; proc other {} {}; namespace ensemble create}} ::e
check {e on a} {1 a}
check-error {e o} {unknown or ambiguous subcommand "o": must be one, or other}
check-error {e one} {wrong # args: should be "e one x"}
check-error e {wrong # args: should be "e subcommand ?arg ...?"}
check {namespace ensemble configure e -map {go {::list went} one one} -prefixes 0; list [e go x] [namespace ensemble configure e]} {{went x} {-map {go {::list went} one ::one} -namespace ::e -parameters {} -prefixes 0 -subcommands {} -unknown {}}}
check-error {e g} {unknown subcommand "g": must be go, or one}
check {namespace ensemble configure e -unknown {apply {{_ name args} {list ::list $name}}}; e new 1} {new 1}
check {namespace ensemble create -command pe -parameters p -map {show ::list}; pe 1 show 2} {1 2}
check-error {pe 1} {wrong # args: should be "pe p subcommand ?arg ...?"}
check {list [namespace ensemble exists string] [namespace ensemble exists set]} {1 0}
check-error {namespace ensemble configure set} {"set" is not an ensemble command}
check {proc p {} {dict twice a}; proc tcl::dict::twice {k} {list $k $k}; namespace ensemble configure dict -map [dict replace [namespace ensemble configure dict -map] twice ::tcl::dict::twice]; p} {a a}
check {namespace delete e; info commands e} {}

# Aliases
check {interp alias {} pair {} list first; list [pair b] [interp alias {} pair] [interp aliases]} {{first b} {list first} pair}
check-error {proc two {a b} {}; interp alias {} one {} two x; one} {wrong # args: should be "one b"}
check-error {interp alias {} pair {}; pair} {invalid command name "pair"}
check-error {interp alias {} loop {} loop} {cannot define or rename alias "loop": would create a loop}
check-error {interp alias other a {} b} {could not find interpreter "other"}
