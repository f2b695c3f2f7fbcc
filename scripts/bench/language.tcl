# Plain Tcl workloads. Given a name and a count, runs that one so many times, then once more, and
# prints the seconds and the result of the last run.

proc fibonacci {n} {
    if {$n < 2} {return $n}
    expr {[fibonacci [expr {$n - 1}]] + [fibonacci [expr {$n - 2}]]}
}

proc work:recursion {} {fibonacci 29}

proc work:integers {} {
    set seed 1
    set total 0
    for {set i 0} {$i < 1500000} {incr i} {
        set seed [expr {($seed * 1103515245 + 12345) & 0x7fffffff}]
        if {$seed % 3 == 0} {incr total [expr {$seed >> 20}]}
    }
    return $total
}

proc work:doubles {} {
    set inside 0
    for {set y -1.0} {$y < 1} {set y [expr {$y + 0.0125}]} {
        for {set x -2.0} {$x < 1} {set x [expr {$x + 0.0125}]} {
            lassign {0.0 0.0} a b
            for {set n 0} {$n < 60 && $a * $a + $b * $b < 4} {incr n} {
                set next [expr {$a * $a - $b * $b + $x}]
                set b [expr {2 * $a * $b + $y}]
                set a $next
            }
            incr inside [expr {$n == 60}]
        }
    }
    return $inside
}

proc work:dicts {} {
    for {set i 0} {$i < 400000} {incr i} {
        dict set table key$i $i
        dict incr counts [expr {$i % 1000}]
    }
    set total 0
    dict for {key value} $table {
        if {[dict exists $counts $value]} {incr total [dict get $counts $value]}
    }
    return $total
}

proc work:arrays {} {
    for {set i 0} {$i < 400000} {incr i} {
        set square(k$i) [expr {$i * $i}]
        incr seen([expr {$i % 977}])
    }
    set total 0
    foreach key [array names square] {incr total [expr {$square($key) % 7}]}
    return $total
}

proc work:lists {} {
    set size 1000000
    set isPrime [lrepeat $size 1]
    for {set i 2} {$i < $size} {incr i} {
        if {![lindex $isPrime $i]} continue
        lappend primes $i
        for {set j [expr {$i * $i}]} {$j < $size} {incr j $i} {lset isPrime $j 0}
    }
    llength [lmap prime $primes {list $prime [lrange $primes 0 2]}]
}

proc work:queues {} {
    for {set i 0} {$i < 300000} {incr i} {
        lappend queue $i
        lappend stack $i
        if {$i % 500 < 200} continue
        set queue [lassign $queue first]
        incr total [expr {[lindex $stack end] - $first}]
        set stack [lreplace $stack end end]
        if {$i % 500 == 499} {unset queue stack}
    }
    return $total
}

proc work:sorting {} {
    for {set i 0} {$i < 200000} {incr i} {
        set n [expr {$i * 7919 % 100003}]
        lappend numbers $n
        lappend words item$n
        lappend pairs [list $i $n]
    }
    list [lindex [lsort -integer $numbers] 9] [lindex [lsort $words] 9] [lindex [lsort -integer -index 1 $pairs] 9]
}

proc work:strings {} {
    set text ""
    for {set i 0} {$i < 300000} {incr i} {
        append text [format %05d $i] : [string toupper [string range "word$i" 1 end]] " "
    }
    set count 0
    foreach word [split [string map {ORD ord} $text]] {
        if {[string index $word end] eq "7" && [string match *ord* $word]} {incr count}
    }
    return $count
}

proc work:binary {} {
    set data ""
    for {set i 0} {$i < 300000} {incr i} {append data [binary format ISc $i $i $i]}
    set total 0
    for {set offset 0} {$offset < [string length $data]} {incr offset 7} {
        binary scan $data @${offset}IuSucu a b c
        set total [expr {($total + $a + $b + $c) & 0xffffff}]
    }
    return $total
}

proc work:patterns {} {
    set total 0
    for {set i 0} {$i < 100000} {incr i} {
        if {[regexp {^CN=(\w+)\.(\w+), serial=(\d+)$} "CN=host$i.example, serial=$i" -> host domain serial]} {
            incr total [string length [regsub -all {\d} $host ##]]
        }
    }
    return $total
}

proc bump {name} {
    upvar 1 $name counter
    global step
    incr counter $step
}

proc work:scopes {} {
    set ::step 2
    for {set i 0} {$i < 500000} {incr i} {
        switch [expr {$i % 3}] {
            0 {bump total}
            1 {incr total [apply {{x} {expr {$x & 1}}} $i]}
            default {uplevel 0 {incr total}}
        }
    }
    return $total
}

proc work:errors {} {
    for {set i 0} {$i < 150000} {incr i} {
        incr failures [catch {if {$i % 2} {error "odd $i"}}]
        try {incr runs} finally {incr cleanups}
    }
    return $failures
}

proc work:unbraced {} {
    set total 0
    for {set i 0} {$i < 100000} {incr i} {
        set total [expr $total + $i % 7]
        eval "set last $i"
    }
    return $total
}

proc work:globals {} {
    uplevel #0 {
        set steps 0
        for {set first 1} {$first < 20000} {incr first} {
            for {set n $first} {$n != 1} {incr steps} {
                set n [expr {$n % 2 ? 3 * $n + 1 : $n / 2}]
            }
        }
        set steps
    }
}

proc work:records {} {
    for {set i 0} {$i < 100000} {incr i} {
        set record [dict create id $i name "host$i" tags [list a b] size [expr {$i % 50}]]
        dict lappend groups [dict get $record size] [dict get $record name]
        dict set nested [expr {$i % 100}] [expr {$i % 7}] $record
        lappend stack $record
        if {$i % 3 == 0} {set stack [lrange $stack end-1 end]}
    }
    list [dict size $groups] [dict get $nested 5 5 id] [llength $stack]
}

proc work:bytes {} {
    set data [string repeat "The quick brown fox. " 20000]
    set crc 0xffffffff
    binary scan $data cu* bytes
    foreach byte $bytes {
        set crc [expr {(($crc >> 8) ^ (($crc ^ $byte) & 0xff) * 0xedb883) & 0xffffffff}]
    }
    foreach character [split $data ""] {
        scan $character %c code
        append hex [format %02x $code]
    }
    list $crc [string length $hex]
}

if {$argc == 0} {
    puts [string map {work: {}} [lsort [info procs work:*]]]
} else {
    lassign [list {*}$argv 0] name rehearsals
    for {set i 0} {$i < $rehearsals} {incr i} work:$name
    set start [clock microseconds]
    set result [work:$name]
    puts "[expr {([clock microseconds] - $start) / 1e6}] $result"
}
