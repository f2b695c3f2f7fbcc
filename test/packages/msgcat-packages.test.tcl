check {package require msgcat 1.5} 1.6.1
namespace import msgcat::*
mclocale de_CH
mcloadedlocales clear

check {mclocale en__x_; mcpreferences} {en__x_ en__x en {}}
check {mclocale de_CH; mcloadedlocales loaded} {de_ch de {} en__x_ en__x en}
check {mcset en gone x; mcloadedlocales clear; mclocale en; mcexists gone} 0
check-error {mcloadedlocales junk} {unknown subcommand "junk": must be clear, or loaded}
corrected "tclsh lacks two subcommands of the manual" {
    check {list [mcloadedlocales present DE] [mcloadedlocales present fr] [mcloadedlocales get]} {1 0 {de_ch de {} en}}
}

mclocale de_CH
mcset de yes ja
check {list [mcexists yes] [mcexists -exactlocale yes] [mcexists no]} {1 0 0}
check {namespace eval inner {list [msgcat::mcexists yes] [msgcat::mcexists -exactnamespace yes]}} {1 0}
check-error {mcexists -x a} {unknown option "-x"}
check-error {mcexists a b} {wrong # args: should be "mcexists ?-exactnamespace? ?-exactlocale? src"}

# A namespace's own locale.
mcloadedlocales clear
check {list [mcpackagelocale isset] [mcpackagelocale set] [mcpackagelocale isset]} {0 de_ch 1}
check {mcpackagelocale set FR_be; list [mcpackagelocale preferences] [mclocale]} {{fr_be fr {}} de_ch}
check {mcset fr yes oui; list [mc yes] [namespace eval inner {msgcat::mc yes}]} {oui ja}
check {list [mcpackagelocale loaded] [mcpackagelocale present DE]} {{de_ch de {} fr_be fr} 1}
check {mcpackagelocale clear; mcpackagelocale loaded} {fr_be fr {}}
check {mcpackagelocale unset; list [mcpackagelocale get] [mc yes]} {de_ch yes}
check-error {mcpackagelocale clear} {clear only when package locale set}

# Callbacks.
proc note {args} {lappend ::notes $args; return noted}
proc notes {script} {set ::notes {}; uplevel #0 $script; return $::notes}
check {notes {mcpackageconfig set loadcmd {note load}}} {{load de_ch de {}}}
check {notes {mcpackageconfig set changecmd {note change}; mclocale it; mclocale it}} {{load it} {change it {}}}
check {notes {mcpackagelocale set es; mclocale pt; mcpackagelocale unset}} {{load es} {change pt {}} {load pt}}
check {notes {mcpackageconfig set unknowncmd note; mc a b}} {{pt a b}}
check {mcpackageconfig set unknowncmd {}; mc a%s b} ab
check {list [mcpackageconfig get loadcmd] [mcpackageconfig unset loadcmd] [mcpackageconfig isset loadcmd]} {{note load} {} 0}
check-error {mcpackageconfig get mcfolder} {package option "mcfolder" not set}
check-error {mcpackageconfig get x} {bad option "x": must be mcfolder, loadcmd, changecmd, or unknowncmd}
proc bgerror {message} {note $message}
proc fail {args} {error failed}
check {notes {mcpackageconfig set changecmd fail; mclocale ru; update}} failed
check {mcset ru a b; mcforgetpackage; list [mc a] [mcpackageconfig isset changecmd]} {a 0}
