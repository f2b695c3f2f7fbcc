# PKI workloads: pki.tcl NAME FOLDER SECONDS. Prints the seconds that one call takes.
# FOLDER holds what fixtures.pki made. No call repeats the input of a recent one.

package require pki
lassign $argv name folder seconds

proc slurp {name} {
    set channel [open [file join $::folder $name]]
    try {read $channel} finally {close $channel}
}

set key [::pki::pkcs::parse_key [slurp key.pem]]
switch $name {
    sign {
        proc call {i} {::pki::sign "message $i" $::key sha256}
    }
    verify {
        set signatures [lmap hex [slurp signatures.txt] {binary format H* $hex}]
        proc call {i} {
            set i [expr {$i % [llength $::signatures]}]
            if {![::pki::verify [lindex $::signatures $i] "message $i" $::key]} {error "signature $i is bad"}
        }
    }
    parse_cert {
        set certificates [split [slurp certificates.txt] |]
        proc call {i} {
            dict get [::pki::x509::parse_cert [lindex $::certificates [expr {$i % [llength $::certificates]}]]] subject
        }
    }
    create_cert {
        lappend key subject "O=Example,CN=Example CA"
        proc call {i} {
            set request [dict replace $::key subject "O=Example,CN=host$i.example"]
            ::pki::x509::create_cert $request $::key [incr i] 1700000000 1900000000 0 {} 1 sha256
        }
    }
    generate {
        proc call {i} {::pki::rsa::generate 2048}
    }
}

set start [clock microseconds]
set calls 0
while {[set elapsed [expr {([clock microseconds] - $start) / 1e6}]] < $seconds} {
    call $calls
    incr calls
}
puts [expr {$elapsed / $calls}]
