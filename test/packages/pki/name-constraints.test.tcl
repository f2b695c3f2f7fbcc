pkish-only {tcllib does not enforce name constraints} {
    use-fixtures paths
    set root [ca Root {}]

    # For each name: in, if to permit the base admits it and to exclude the base does not; out, if the reverse;
    # never, if neither admits it; free, if both do.
    proc places {base kind args} {
        set cas [lmap side {permittedSubtrees excludedSubtrees} {ca Sub $::root nameConstraints [list 1 $side $base]}]
        lmap name $args {
            set leaf [expr {$kind eq "subject" ? [cert $name [lindex $cas 0] -key leaf]
                : [cert leaf [lindex $cas 0] subjectAltName [list 0 $kind $name]]}]
            set reasons [lmap ca $cas {reason $leaf [list $::root] [list $ca]}]
            dict get {
                {ok name_constraint} in {name_constraint ok} out {name_constraint name_constraint} never {ok ok} free
            } $reasons
        }
    }

    check {places {DNS a.test} DNS a.test X.A.Test x.y.a.test a.test. *.a.test} {in in in in in}
    check {places {DNS a.test} DNS test xa.test a.test.b *.b.test} {out out out out}
    check {places {DNS a.test} DNS *.test x..a.test "b.test\0.a.test" .a.test} {never never never never}
    check {places {DNS b.a.test} DNS *.a.test *.test} {never out}
    check {places {DNS .a.test} DNS x.a.test *.a.test a.test *.test} {in in out out}
    check {places {DNS {}} DNS a.test} in
    check {places {DNS *.a.test} DNS x.a.test} never
    check {places {DNS a.test} IP 192.0.2.1} free
    check {places {DNS a.test} subject CN=x.a.test CN=b.test {CN=Alice Smith} CN=alice} {in out free free}

    check {places {email a.test} email x@A.test x@b.a.test {"x@a.test"@b.test} x@b.test@a.test a.test} {in out out never never}
    check {places {email .a.test} email x@b.a.test x@a.test} {in out}
    check {places {email x@a.test} email x@A.TEST {"x"@a.test} X@a.test x@b.test} {in in out out}
    check {places {email a.test} subject {CN=x, EMAIL=x@a.test} {CN=x, EMAIL=x@b.test}} {in out}
    proc international {mailbox} {
        list 1.3.6.1.5.5.7.8.9 [der a0 [der-text 0c $mailbox]]
    }
    check {places {email xn--bcher-kva.test} otherName [international é@bücher.test] [international é@b.test]} {in out}

    check {places {URI a.test} URI https://A.test/x ftp://u@a.test:21 https://x.a.test https://a.test@b.test/} {in in out out}
    check {places {URI .a.test} URI https://x.a.test https://a.test https://b.test/x.a.test} {in out out}
    check {places {URI a.test} URI urn:a.test https://192.0.2.1/ {https://[::1]/} https://%61.test/} {never never never never}

    check {places {IP 10.0.0.0/9} IP 10.127.0.1 10.128.0.1 ::a00:1} {in out out}
    check {places {IP 2001:db8::/32} IP 2001:db8:1::1 2001:db9::1 32.1.13.184} {in out out}
    check {places {IP {10.0.0.0 255.0.255.0}} IP 10.0.0.1} never
    check {places {IP 10.0.0.0/8} subject CN=10.0.0.1 CN=192.0.2.1} {in out}

    check {places {directoryName {C=US, O=A}} subject {C=us, O=a, CN=x} {C=US, O=A} C=US {C=US, O=AB} {O=A, C=US}} {in in out out out}
    check {places {directoryName O=A} directoryName {O=A, CN=x}} never

    check {places {otherName {1.2.3 a0020500}} otherName {1.2.3 a0020500} {1.2.4 a0020500}} {never free}
    check {places {registeredID 1.2.3} registeredID 1.2.3} never
    check {places {{base {dNSName a.test} minimum 1}} DNS x.a.test} never

    # Each CA on the path, the trusted one too, constrains all below it.
    set narrow [ca Root {} nameConstraints {1 permittedSubtrees {DNS a.test}}]
    set wide [ca Sub $narrow nameConstraints {1 permittedSubtrees {DNS test}}]
    set stray [cert leaf $wide subjectAltName {0 DNS a.test DNS b.test}]
    check {message $stray [list $narrow] [list $wide]} [join {
        {"CN=leaf" has the name "b.test", but "CN=Root" permits only "a.test":}
        {have it issued again without that name, or by another CA}
    }]
    check {reason [cert localhost $wide] [list $narrow] [list $wide] -host localhost} name_constraint
    check {::pki::x509::validate_cert $narrow -ignoretime -sign_cert ANY 0} true
    check {reason [cert leaf $root] [list [ca Root {} 2.5.29.30 {1 3000}]]} malformed

    # A CA's certificate for its own next key is exempt, unless it is the leaf.
    set office [ca Root {} nameConstraints {1 permittedSubtrees {directoryName O=A}}]
    set next [ca Root $office -key next]
    check {list [reason [cert {O=A, CN=x} $next] [list $office] [list $next]] [reason $next [list $office]]} {ok name_constraint}
}
