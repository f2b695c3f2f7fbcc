# verify_cert and TLS have one judge, so each chain here goes through both.

package require tls
package require http

pkish-only {tcltls asks OpenSSL, and tcllib knows no paths} {
    use-fixtures servers
    use-fixtures paths
    set start $yesterday
    set end $tomorrow

    # Has the server send a chain, and puts the trusted certificates, dicts or PEM, in trusted.pem.
    proc serve {sent trusted} {
        spill served.pem [::pki::key [lindex $sent 0]][::pki::export $sent]
        spill trusted.pem [join [lmap each $trusted {expr {[string match -----* $each] ? $each : [pem $each]}}] ""]
    }

    proc handshake {args} {
        try {
            using [tls::socket -require 1 -cafile trusted.pem {*}$args 127.0.0.1 $::port(saved)] {tls::handshake $ch}
            return ok
        } trap {TLS VERIFY} {- options} {
            lindex [dict get $options -errorcode] 2
        }
    }

    proc verdicts {host sent trusted args} {
        serve $sent $trusted
        set explained [explain [lindex $sent 0] [::pki::load trusted.pem] [lrange $sent 1 end] \
            -host $host -purpose serverAuth -pinned 1]
        list [dict get $explained reason] [handshake -servername $host {*}$args]
    }

    # As "openssl x509 -trustout" writes it. `settings` are the fields of the DER that follows the certificate.
    proc marked {cert args} {
        ::pki::_encode_pem [unhex [dict get $cert raw][der 30 {*}$args]] \
            {-----BEGIN TRUSTED CERTIFICATE-----} {-----END TRUSTED CERTIFICATE-----}
    }
    set serverAuth [der 06 2b06010505070301]
    set clientAuth [der 06 2b06010505070302]

    proc site {ca args} {
        cert site $ca subjectAltName {0 dNSName a.corp.test} {*}$args
    }
    proc rsa-ca {name issuer args} {
        set ::curveKeys($name) [::pki::rsa::generate 1024]
        ca $name $issuer {*}$args
    }

    set root [ca Root {}]
    set middle [ca Middle $root]
    set leaf [site $middle]
    set corp [ca Corp $root nameConstraints {1 permittedSubtrees {DNS corp.test} excludedSubtrees {DNS hr.corp.test}}]
    set rsa [rsa-ca RSA {}]
    set old [cert Old {}]
    set oldLeaf [cert OldLeaf $root]
    set lone [site {} basicConstraints {1 0}]
    set short [ca Short {} basicConstraints {1 1 0}]
    set stale [ca Stale $root -from 0 -to 1]
    set host a.corp.test

    foreach {what name sent trusted expected} {
        {a good chain}               $host       {$leaf $middle}                  {$root}    {ok ok}
        {a muddled one}              $host       {$leaf $root $corp $middle}      {$root}    {ok ok}
        {a trusted intermediate}     $host       {$leaf}                          {$middle}  {ok ok}
        {a missing intermediate}     $host       {$leaf}                          {$root}    {issuer_missing UNTRUSTED}
        {another root}               $host       {$leaf $middle $root}            {$rsa}     {untrusted_root UNTRUSTED}
        {another host}               b.corp.test {$leaf $middle}                  {$root}    {host_mismatch WRONG_HOST}
        {an expired leaf}            $host       {[site $root -from 0 -to 1]}     {$root}    {expired EXPIRED}
        {an expired CA}              $host       {[site $stale] $stale}           {$root}    {expired EXPIRED}
        {a future leaf}              $host       {[site $root -from $end]}        {$root}    {not_yet_valid NOT_YET_VALID}
        {a client's certificate}     $host       {[site $root extKeyUsage {0 clientAuth}]} {$root} {wrong_purpose INVALID}
        {an unknown extension}       $host       {[site $root 1.2.3 {1 0500}]}    {$root}    {unknown_critical_extension INVALID}
        {too long a path}            $host       {[site [ca M $short]] [ca M $short]} {$short} {path_too_long INVALID}
        {SHA-1}                      $host       {[site $rsa -algo sha1]}         {$rsa}     {ok ok}
        {MD5}                        $host       {[site $rsa -algo md5]}          {$rsa}     {weak_signature INVALID}
        {a permitted name}           $host       {[site $corp] $corp}             {$root}    {ok ok}
        {a CN outside the subtree}   localhost   {[cert localhost $corp] $corp}   {$root}    {name_constraint INVALID}
        {a wildcard over a hole}     hr.corp.test {[cert w $corp subjectAltName {0 DNS *.corp.test}] $corp} {$root}
                                                                                             {name_constraint INVALID}
        {a CN beside a URI}          $host       {[cert $host $root subjectAltName {0 URI https://x.test/}]} {$root}
                                                                                             {host_mismatch WRONG_HOST}
        {a CN alone}                 $host       {[cert $host $root]}             {$root}    {ok ok}
        {an international CN}        bücher.test {[cert bücher.test $root]}       {$root}    {ok ok}
        {a CN in full-width letters} $host       {[cert \uff41.corp.test $root]}  {$root}    {host_mismatch WRONG_HOST}
        {a CN with a Kelvin sign}    k.test      {[cert \u212a.test $root]}       {$root}    {host_mismatch WRONG_HOST}
        {a pinned server}            $host       {$lone}                          {$lone}    {ok ok}
        {a pinned leaf}              $host       {$leaf}                          {$leaf}    {ok ok}
        {pinned, for another host}   b.corp.test {$lone}                          {$lone}    {host_mismatch WRONG_HOST}
        {what a pinned server signs} $host       {[cert $host $lone]}             {$lone}    {not_a_ca INVALID}
        {a root of version 1}        $host       {[site $old]}                    {$old}     {ok ok}
        {a leaf of version 1 as CA}  $host       {[site $oldLeaf] $oldLeaf}       {$root}    {not_a_ca INVALID}
        {the same, trusted}          $host       {[site $oldLeaf]}                {$oldLeaf} {not_a_ca INVALID}
        {a rejected root}            $host       {$leaf $middle} {[marked $root [der a0 $serverAuth]]} {wrong_purpose INVALID}
        {beside a plain copy}        $host       {$leaf $middle} {[marked $root [der a0 $serverAuth]] $root}
                                                                                             {wrong_purpose INVALID}
        {a root for clients only}    $host       {$leaf $middle} {[marked $root [der 30 $clientAuth]]} {wrong_purpose INVALID}
        {a root not for clients}     $host       {$leaf $middle} {[marked $root [der a0 $clientAuth]]} {ok ok}
    } {
        check "# $what\nverdicts $name \[list $sent\] \[list $trusted\]" $expected
    }
    check {verdicts $host [list [site $rsa -algo md5]] [list $rsa] -tls1.2 0 -tls1.3 0} {weak_signature INVALID}
    set expired [site {} -from 0 -to 1]
    check {verdicts $host [list $expired] [list $expired]} {expired EXPIRED}

    # The one difference: TLS refuses a key that anyone can factor, where verify_cert warns.
    set curveKeys(Tiny) [::pki::rsa::generate 512]
    set tiny [ca Tiny {}]
    check {verdicts $host [list [site $tiny]] [list $tiny]} {ok INVALID}

    # Without -pinned, tcllib's rule holds, and the message names the option.
    check {list [verify $lone [list $lone]] [verify [site $old] [list $old]]} {false false}
    check {string match {*-pinned 1*} [dict get [explain $lone [list $lone]] message]} 1
    check {string match {*-pinned 1*} [dict get [explain [site $old] [list $old]] message]} 1

    # A mark stays with the dict, even as text, and binds only its purposes.
    set rejected "[::pki::x509::parse_cert [marked $root [der a0 $serverAuth]]] "
    check {lmap purpose {serverAuth clientAuth} {verify $middle [list $rejected] -purpose $purpose}} {false true}
    check {verify $middle [list $rejected]} true
    check {verify $middle [marked $root [der a0 [der 06 551d2500]]]} false

    # A callback hears of every fault, so to forgive one forgives no other.
    proc forgive {pattern event channel args} {
        if {$event ne "verify"} return
        lassign $args depth - isValid reason
        if {!$isValid} {lappend ::heard $depth $reason}
        expr {$isValid || [string match $pattern $reason]}
    }
    proc forgiving {pattern} {
        set ::heard {}
        list [handshake -servername $::host -command [list forgive $pattern]] {*}$::heard
    }
    serve [list $expired] [list $root]
    check {forgiving *expired} {UNTRUSTED 0 {self-signed certificate}}
    check {forgiving self-signed*} {EXPIRED 0 {self-signed certificate} 0 {certificate has expired}}
    check {forgiving *} {ok 0 {self-signed certificate} 0 {certificate has expired}}
    serve [list [site $stale -from 0 -to 1 extKeyUsage {0 clientAuth}] $stale] [list $root]
    check {forgiving *} {ok 0 {certificate has expired} 0 {unsuitable certificate purpose} 1 {certificate has expired}}
    check {lindex [forgiving *expired] 0} INVALID

    # A default -servername does not stand in for a URL's host.
    proc get {} {
        try {http::ncode [http::geturl https://127.0.0.1:$::port(saved)/plain]} trap {TLS VERIFY} {} {set ::errorCode}
    }
    tls::init -cafile trusted.pem -servername $host
    serve [list $leaf $middle] [list $root]
    check {list [handshake] [get]} {ok {TLS VERIFY WRONG_HOST}}
    check {http::register https 443 {tls::socket -require 1}; get} {TLS VERIFY WRONG_HOST}
    serve [list [cert a $root subjectAltName {0 IP 127.0.0.1}]] [list $root]
    check get 200
}
