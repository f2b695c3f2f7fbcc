# Helpers for the cases of channels, files and programs.

# Runs a script with `ch` set to a channel, which is then closed. Its name reads CH in results and errors.
proc using {channel script} {
    set ::ch $channel
    catch {uplevel #0 $script} result options
    catch {close $channel}
    return -options $options [string map [list $channel CH] $result]
}

# Sends a line and gives the reply.
proc ask {channel line} {
    puts $channel $line
    flush $channel
    gets $channel
}

# Writes bytes to a file, and gives its name.
proc spill {name {bytes {}}} {
    set file [open $name wb]
    puts -nonewline $file $bytes
    close $file
    return $name
}

proc slurp {name} {
    set file [open $name rb]
    try {read $file} finally {close $file}
}

# A channel that reads these bytes, with these options.
proc reading {bytes args} {
    set channel [open [spill input $bytes]]
    fconfigure $channel -encoding utf-8 {*}$args
    return $channel
}

# The words that run a script in another process of this shell.
proc child {script} {
    list [info nameofexecutable] [spill child.tcl $script]
}

# Serves events until a condition holds.
proc serve-until {condition} {
    while {![uplevel 1 [list expr $condition]]} {
        after 5 {set ::tick 1}
        vwait ::tick
    }
}
