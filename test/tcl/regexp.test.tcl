# Variables and options
check {list [regexp {CN=([^,]+)(x)?} "O=Acme, CN=example.com" all name none extra] $all $name $none $extra} \
    {1 CN=example.com example.com {} {}}
check {list [regexp -indices {(b+)(x)?} abbc all run none] $all $run $none} {1 {1 2} {1 2} {-1 -1}}
check {set kept old; list [regexp z abc kept] $kept} {0 old}
check {list [regexp -all {\d+} "1 22 333" last] $last} {3 333}
check {regexp -all -inline {\w(\w)} " inlined "} {in n li i ne e}
check {regexp -all -inline -indices {a*} baab} {{0 -1} {1 2} {3 2}}
check {regexp -nocase -inline {[à-ÿ]+b} ÀÉB} ÀÉB
check {regexp -expanded -inline "a b  # comment\n c" abc} abc
check {regexp -inline -- -a x-a} -a
check {regexp -all -inline -line {^\w.*$} "ab\ncd"} {ab cd}
check {regexp -inline -linestop {a[^x]*} "ab\ncd"} ab
check {regexp -inline -lineanchor {^c.*b$} "x\ncd\nab\ne"} "{cd\nab}"
check {regexp -about {(a)\1{2}?}} {1 {REG_UBACKREF REG_UBOUNDS REG_UNONPOSIX}}
check {regexp -about {a^b}} {0 REG_UIMPOSSIBLE}
check {regexp -about {x*?}} {0 {REG_UNONPOSIX REG_UEMPTYMATCH REG_USHORTEST}}

# A search sees nothing before its start
check {regexp -start 1 {^b} ab} 0
check {regexp -start 2 {^b} "a\nb"} 1
check {regexp -start 1 -inline {\A\mb} ab} b
check {regexp -start end-1 -inline -indices {.} abc} {{2 2}}
check {regexp -start 10 -inline -indices {} abc} {{10 9}}
check {regexp -start 2 {^$} {}} 0

# Syntax
check {regexp -inline {[[:alpha:][:digit:]]+} "-é٣z-"} é٣z
check {regexp -inline {[][.zero.]-[.two.][=x=]-]+} {a]12x-3}} {\]12x-}
check {regexp -all -inline {\m\w|\w\M} "éa bc"} {é a b c}
check {regexp -inline {\x41\u0042\103\B} "ABC\\"} {ABC\\}
check {regexp -inline {(?i)a(?#note)b(?=c)(?!cd)} "abcd ABC"} AB
check {regexp -inline {***=a.*} "ab a.*"} a.*
check {regexp -inline {(?b)\(a\{2\}\)\1+|} "aaaa+|"} {aaaa+| aa}
check {regexp -inline {(?e)a\d)} "a1) ad)"} ad)
check {regexp -inline {(a){0}(b)} ab} {b {} b}
check {regexp -inline -nocase {(\w+) \1} "x ab AB"} {{ab AB} ab}

# The longest match wins, and the first quantifier sets the preference of the whole
check {regexp -inline {a|ab} ab} ab
check {regexp -inline {(week|wee)(night|knights)} weeknights} {weeknights wee knights}
check {regexp -inline {a?(ab)?} ab} {ab ab}
check {regexp -inline {(a+?)(b*)} aabb} {a a {}}
check {regexp -inline {(a+)(.*?)c} aabcbc} {aabcbc aa bcb}
check {regexp -inline {^(.*?)(\d+)(.*)$} ab123c} {ab123c ab 123 c}
check {regexp -inline -indices {(a*)+} aaa} {{0 2} {3 2}}
check {regexp -inline -indices {(a*)*} bc} {{0 -1} {-1 -1}}
check {regexp -inline {(?:(a)|(b)|ab)*} aab} {aab {} {}}
check {regexp -inline {^.*?<(.*?)>(.*?)</(.*?)>(.*)$} {x<a>1</a><b>2</b>}} {x<a>1</a><b>2</b> a 1 a <b>2</b>}

# Patterns that would make backtracking run for ever
check {regexp {^(a+)+$} [string repeat a 5000]b} 0
check {regexp {.*a.*a.*a.*b} [string repeat a 100000]} 0
check {regexp {\w+@} [string repeat a 1000000]} 0
check {regexp -inline -indices {^(.*)=(.*)$} [string repeat a=b 100000]} {{0 299999} {0 299997} {299999 299999}}
pkish-only {tclsh never returns} {
    check {regexp -inline -indices {()*\1} a} {}
}

# regsub
check {regsub {b+} abbcb {<&>}} a<bb>cb
check {regsub -all {(..)(?=.)} 0a1b2c {\1:}} 0a:1b:2c
check {regsub a abc {\\\&\x\5&\0}} {\&\xaabc}
check {list [regsub -all -nocase A banana o result] $result} {3 bonono}
check {list [regsub z abc y result] $result} {0 abc}
check {regsub -all {x*} abc -} -a-b-c-
check {regsub -all {} abc -} -a-b-c
check {regsub -all -line {^} "a\nb" "> "} "> a\n> b"
check {regsub -all -start 2 a aaaa b} aabb
check {regsub -start 5 {} abc X} abc
corrected {tclsh ignores -expanded in a pattern without special characters} {
    check {regsub -all -expanded {a b} "ab a b" X} {X a b}
}
corrected {the manual says that no parentheses within a lookahead capture} {
    check {regexp -inline {(?=((a)))a} a} a
}

# Errors
check-error {regexp a} \
    {wrong # args: should be "regexp ?-option ...? exp string ?matchVar? ?subMatchVar ...?"} {TCL WRONGARGS}
check-error {regsub a b} \
    {wrong # args: should be "regsub ?-option ...? exp string subSpec ?varName?"} {TCL WRONGARGS}
check-error {regexp -gorp a b} \
    {bad option "-gorp": must be -all, -about, -indices, -inline, -expanded, -line, -linestop, -lineanchor, -nocase, -start, or --} {TCL LOOKUP INDEX option -gorp}
check-error {regsub -inline a b c} \
    {bad option "-inline": must be -all, -nocase, -expanded, -line, -linestop, -lineanchor, -start, or --} {TCL LOOKUP INDEX option -inline}
check-error {regexp -start x a b} \
    {bad index "x": must be integer?[+-]integer? or end?[+-]integer?} {TCL VALUE INDEX}
check-error {regexp -inline a b c} \
    {regexp match variables not allowed when using -inline} {TCL OPERATION REGEXP MIX_VAR_INLINE}
check-error {regexp ( a} \
    {couldn't compile regular expression pattern: parentheses () not balanced} {REGEXP REG_EPAREN {parentheses () not balanced}}
check-error {regexp {[a} a} \
    {couldn't compile regular expression pattern: brackets [] not balanced} {REGEXP REG_EBRACK {brackets [] not balanced}}
check-error {regexp a\{1 a} \
    {couldn't compile regular expression pattern: braces {} not balanced} {REGEXP REG_EBRACE {braces {} not balanced}}
check-error {regexp {a{2,1}} a} \
    {couldn't compile regular expression pattern: invalid repetition count(s)} {REGEXP REG_BADBR {invalid repetition count(s)}}
check-error {regexp a** a} \
    {couldn't compile regular expression pattern: quantifier operand invalid} {REGEXP REG_BADRPT {quantifier operand invalid}}
check-error {regexp {\q} a} \
    {couldn't compile regular expression pattern: invalid escape \ sequence} {REGEXP REG_EESCAPE {invalid escape \ sequence}}
check-error {regexp {(a\1)} a} \
    {couldn't compile regular expression pattern: invalid backreference number} {REGEXP REG_ESUBREG {invalid backreference number}}
check-error {regexp {[b-a]} a} \
    {couldn't compile regular expression pattern: invalid character range} {REGEXP REG_ERANGE {invalid character range}}
check-error {regexp {[[:word:]]} a} \
    {couldn't compile regular expression pattern: invalid character class} {REGEXP REG_ECTYPE {invalid character class}}
check-error {regexp {[[.xx.]]} a} \
    {couldn't compile regular expression pattern: invalid collating element} {REGEXP REG_ECOLLATE {invalid collating element}}
check-error {regexp {(?z)} a} \
    {couldn't compile regular expression pattern: invalid embedded option} {REGEXP REG_BADOPT {invalid embedded option}}
check-error {regexp {((a{255}){255}){255}} a} \
    {couldn't compile regular expression pattern: out of memory} {REGEXP REG_ESPACE {out of memory}}
check-error {regexp [string repeat ( 5000][string repeat ) 5000] a} \
    {couldn't compile regular expression pattern: out of memory} {REGEXP REG_ESPACE {out of memory}}
