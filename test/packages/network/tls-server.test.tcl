package require tls
use-fixtures channels

check-error {tls::socket -server accept} {wrong # args: should be "tls::socket -server command ?options? port"}

pkish-only {tcllib cannot issue these certificates, and tcltls needs the event loop for both ends of a handshake} {
    use-fixtures identities

    proc listen {args} {
        set ::server [tls::socket -server accept -myaddr 127.0.0.1 {*}$args 0]
        set ::port [lindex [fconfigure $::server -sockname] 2]
        return $::server
    }

    proc accept {channel args} {set ::far $channel}

    # What the server reads from a client, and who that is; or else the server's errorCode.
    proc visit {client args} {
        using [listen -certfile server.pem {*}$args] {set near [socket 127.0.0.1 $port]; vwait far}
        tls::import $::near -require 1 -cafile ca.pem {*}$client
        catch {puts $::near hello; flush $::near}
        try {
            list [gets $::far] {*}[dict values [dict filter [tls::status $::far] key subject]]
        } on error {- options} {
            list {*}[dict get $options -errorcode] {*}[dict filter [tls::status $::far] key subject]
        } finally {
            close $::far
            catch {close $::near}
        }
    }

    # Without -require, as in tcltls, a certificate is asked for and not judged.
    check {visit {}} hello
    check {visit {-certfile untrusted.pem}} {hello CN=untrusted}
    check {visit {-certfile good.pem} -request 0} hello

    foreach version {{} {-tls1.3 0}} {
        set strict [list -require 1 -cafile ca.pem {*}$version]
        check {visit {-certfile good.pem} {*}$strict} {hello CN=good}
        check {visit {-certfile good.pem} {*}$strict -request 0} {hello CN=good}
        check {visit {-certfile indirect.pem} {*}$strict} {hello CN=indirect}
        check {visit {} {*}$strict} {TLS NO_CERTIFICATE}
        check {visit {-certfile untrusted.pem} {*}$strict} {TLS VERIFY UNTRUSTED}
        check {lrange [visit {-certfile forged.pem} {*}$strict] 0 1} {TLS VERIFY}
        check {visit {-certfile expired.pem} {*}$strict} {TLS VERIFY EXPIRED}
        check {visit {-certfile server.pem} {*}$strict} {TLS VERIFY INVALID}
    }
    check {file mkdir cas; file copy ca.pem cas; visit {-certfile good.pem} -require 1 -cadir cas} {hello CN=good}
    check {visit {-tls1.3 0} -tls1.2 0} {TLS VERSION}

    # -command.
    proc answer {reply event channel args} {
        if {$event eq "verify"} {lappend ::heard [lreplace $args 1 1]}
        return $reply
    }
    check {set heard {}; list [visit {-certfile expired.pem} -require 1 -cafile ca.pem -command {answer 1}] {*}$heard} \
        {{hello CN=expired} {0 0 {certificate has expired}} {1 1 {}} {0 1 {}}}
    check {visit {-certfile good.pem} -cafile ca.pem -command {answer 0}} {TLS VERIFY CALLBACK}
    check {visit {} -command {answer 0}} hello
    check {visit {} -require 1 -command {answer 1}} {TLS NO_CERTIFICATE}

    # Settings are checked before the port is opened.
    ::pki::save locked.key [::pki::export [::pki::get key [::pki::load server.pem]] -password secret]
    check {visit {} -keyfile locked.key -password {format secret}} hello
    check {catch {listen -certfile server.pem -keyfile locked.key}; set errorCode} {TLS SETTINGS PASSWORD}
    check-error {listen -certfile server.pem -keyfile good.pem} \
        {unable to set private key: it does not match the certificate}
    check-error listen {unable to set certificate: a server needs one; see -certfile and -keyfile}
    check {tls::init -require 1; try {visit {}} finally tls::init} {TLS NO_CERTIFICATE}

    # STARTTLS, whether the client's first TLS bytes have yet to come, or have been read ahead.
    proc upgrade {between} {
        using [socket -server accept -myaddr 127.0.0.1 0] {
            set near [socket 127.0.0.1 [lindex [fconfigure $ch -sockname] 2]]
            vwait far
        }
        puts $::near STARTTLS
        uplevel #0 $between
        set command [gets $::far]
        tls::import $::far -server 1 -certfile server.pem
        if {[catch {tls::status $::near}]} {tls::import $::near}
        using $::far {puts $ch [dict get [tls::handshake $ch; tls::status -local $ch] subject]}
        list $command [using $::near {gets $ch}]
    }
    check {upgrade {flush $near}} {STARTTLS CN=server}
    check {upgrade {tls::import $near; after 100}} {STARTTLS CN=server}
    check-error {upgrade {puts $near {smuggled in the clear}; flush $near}} \
        {handshake failed: the client does not speak TLS}

    # A server that speaks first hears of the end of the handshake, while a silent client waits.
    proc accept {channel args} {
        fconfigure $channel -blocking 0
        fileevent $channel readable [list greet $channel]
    }
    proc greet {channel} {
        if {[catch {tls::handshake $channel} ::outcome]} {return [close $channel]}
        if {$::outcome} {puts $channel welcome; close $channel}
    }
    listen -certfile server.pem
    set silent [socket 127.0.0.1 $port]
    check {using [tls::socket 127.0.0.1 $port] {vwait outcome; read $ch}} "welcome\n"
    check {close $silent; vwait outcome; set outcome} {handshake failed: the client closed the connection}
    check {using [socket 127.0.0.1 $port] {puts $ch "GET / HTTP/1.0\n"; flush $ch; vwait outcome}; set outcome} \
        {handshake failed: the client sent plain HTTP; its URL must start with https}
    set env(PKISH_NETWORK_TIMEOUT) 0.5
    check {using [socket 127.0.0.1 $port] {vwait outcome}; set outcome} \
        {handshake failed: the client did not answer in time}
    unset env(PKISH_NETWORK_TIMEOUT)

    # A channel that is closed in mid-handshake lets go of its client.
    proc accept {channel args} {close $channel; set ::outcome closed}
    check {using [socket 127.0.0.1 $port] {vwait outcome; read $ch}} {}

    # A certificate that has gone is a background error.
    proc bgerror {message} {set ::outcome $message}
    check {file delete server.pem; using [socket 127.0.0.1 $port] {vwait outcome; list $outcome [read $ch]}} \
        {{couldn't read the certificate file "server.pem": no such file or directory} {}}
}
