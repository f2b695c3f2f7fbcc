# Loads each package of the installed tcllib in an interpreter of its own, and prints "NAME ok" or why it failed.

# Some packages connect or listen as they load. Only listening on loopback is let through.
set prelude {
    rename socket tcl::socket
    proc socket {args} {
        if {[lindex $args 0] ne "-server"} {error "no connection may be opened"}
        tcl::socket -server [lindex $args 1] -myaddr 127.0.0.1 0
    }
    proc exec {args} {error "no program may be run"}
    proc exit {args} {error "the package tried to exit"}
}

foreach name $argv {
    interp create child
    child eval $prelude
    set failed [catch {child eval [list package require $name]} message]
    interp delete child
    puts "package $name [expr {$failed ? [string map {\n { }} $message] : {ok}}]"
}
