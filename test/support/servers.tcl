# Starts the loopback servers, which end with this process. The array `port` has their ports by name.

set servers [open |[list node [file join $::cases::support servers main.mjs]] r+]
array set port [gets $servers]

# Runs a script with `so` set to a channel, which is then closed. Its name reads SO in results and errors.
proc using {channel script} {
    set ::so $channel
    catch {uplevel #0 $script} result options
    catch {close $channel}
    return -options $options [string map [list $channel SO] $result]
}

# Sends a line and gives the reply.
proc ask {channel line} {
    puts $channel $line
    flush $channel
    gets $channel
}
