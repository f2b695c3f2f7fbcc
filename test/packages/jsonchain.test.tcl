pkish-only "tcllib has no such package" {
    check {::pki::rsa::generate 512; info commands ::pki::jsonchain::*} {}
    package require pki::jsonchain
    namespace path ::pki::jsonchain

    foreach name {root host site other} {set $name [::pki::rsa::generate 1024]}
    set roots [list root.test $root]
    set expiry "2030-01-01 00:00:00"
    set end 1893456000
    set hostChain [create host.test $expiry $host root.test $root]
    set chain [create site.test "2031-01-01 00:00:00" $site host.test $host $hostChain]

    proc reason {name chain {time 0}} {dict get [verify $name $chain $::roots -time $time] reason}

    # A chain whose data is written as `stored`, and signed as `signed`. KEY stands for the site's key.
    proc handmade {stored signed} {
        set key [list KEY [binary encode hex [::pki::public_key $::site "" 0]]]
        set sig [binary encode hex [::pki::sign [string map $key $signed] $::root sha256]]
        format {[{"sig": "%s", "issuer": "root.test", "data": %s}]} $sig [string map $key $stored]
    }

    # Valid chains.
    check {dict remove [verify site.test $chain $roots -time $end] key} \
        {valid true reason ok message {the chain vouches for "site.test"}}
    check {::pki::decrypt -priv [::pki::encrypt -pub hi [dict get [verify site.test $chain $roots -time 0] key]] $site} hi
    check {dict get [verify site.test $chain [list host.test $host] -time [expr {$end + 1}]] valid} true
    check {
        lmap key [list [::pki::public_key $root] [binary encode hex [::pki::public_key $root "" 0]]] {
            dict get [verify site.test $chain [list root.test $key] -time 0] valid
        }
    } {true true}
    check {lmap offset {-60 60} {
        dict get [verify a [create a [expr {[clock seconds] + $offset}] $site root.test $root] $roots] reason
    }} {expired ok}
    check {reason a [create a $expiry [::pki::ec::generate] root.test $root]} ok

    # Each reason.
    check {verify bank.test $chain $roots -time 0} \
        {valid false reason name_mismatch message {certificate 1 is for "site.test", not "bank.test"}}
    check {reason site.test [create site.test $expiry $site other.test $host $hostChain]} name_mismatch
    check {dict get [verify site.test $chain $roots -time [expr {$end + 1}]] message} \
        {the certificate for "host.test" expired at 2030-01-01 00:00:00 UTC}
    check {reason site.test [create site.test $expiry $site host.test $host]} issuer_missing
    check {reason a [create a $expiry $site a $site [create a $expiry $site a $site]]} issuer_missing
    check {reason site.test [create site.test $expiry $site host.test $other $hostChain]} bad_signature
    check {reason site.test [string map {2030 2039} $chain]} bad_signature
    check {reason a [create a $expiry $site root.test $other [create root.test $expiry $other root.test $other]]} \
        bad_signature
    check {dict get [verify a [create "b\n\x1b" $expiry $site root.test $root] $roots] message} \
        {certificate 1 is for "b\x0a\x1b", not "a"}

    # Only SHA-256, named in the signature, will do.
    set signed [format {{"name": "host.test", "expiry": "%s", "pub_key": "%s"}} \
        $expiry [dict get [lindex [parse $hostChain] 0] data pub_key]]
    check {
        lmap {message algo} [list $signed sha256 $signed sha1 [::sha2::sha256 -bin -- $signed] raw] {
            set sig [binary encode hex [::pki::sign $message $root $algo]]
            reason host.test [regsub {"sig": "\w+"} $hostChain "\"sig\": \"$sig\""]
        }
    } {ok bad_signature bad_signature}

    # The signed bytes.
    set rest {"expiry": "2030-01-01 00:00:00", "pub_key": "KEY"}
    check {reason a [handmade "{ $rest ,\n\"name\":\"\\u0061\" }" "{$rest, \"name\": \"a\"}"]} ok
    check {reason a [handmade "{$rest, \"name\": \"a\"}" "{\"name\": \"a\", $rest}"]} bad_signature
    check {reason b [handmade "{\"name\": \"a\", $rest, \"name\": \"b\"}" "{\"name\": \"b\", $rest}"]} ok
    check {reason b [handmade "{\"name\": \"a\", $rest, \"name\": \"b\"}" "{\"name\": \"a\", $rest}"]} bad_signature
    set name "b\u00fc\u2602\U1f600/\x7f"
    set escaped [handmade "{\"name\": \"$name\", $rest}" \
        "{\"name\": \"b\\u00fc\\u2602\\ud83d\\ude00/\\u007f\", $rest}"]
    check {list [reason $name $escaped] [reason $name [encoding convertto utf-8 \ufeff$escaped]]} {ok ok}
    check {lmap mark {\ufeff {}} {reason $name [encoding convertto unicode $mark$escaped]}} {ok ok}
    check {reason $name [create $name $expiry $site root.test $root]} ok
    set extra [handmade \
        "{\"name\":\"a\",$rest,\"2\":\[12345678901234567890123,1E2,1e-7,-0,{}\],\"1\":null}" \
        "{\"name\": \"a\", $rest, \"2\": \[12345678901234567890123, 100.0, 1e-07, 0, {}\], \"1\": null}"]
    check {list [reason a $extra] [reason b [create b $expiry $other a $site $extra]]} {ok ok}

    # parse.
    check {lmap link [parse $chain] {list [dict get $link data name] [dict get $link issuer]}} \
        {{site.test host.test} {host.test root.test}}
    check {dict keys [lindex [parse $chain] 0]} {data issuer sig key}
    check {expr {[dict get [lindex [parse $chain] 1] key n] == [dict get $host n]}} 1

    # Malformed input.
    check-error {parse {[}} {the chain is not JSON: unexpected token "END" at position 1; expecting ARRAY} \
        {PKI INPUT INVALID}
    check-error {parse {{}}} {the chain must be an array}
    check-error {verify a {[]} $roots} {the chain has no certificate}
    check-error {parse {[1]}} {the chain's field [0] must be an object}
    check-error {parse [string map {{"sig"} {"sign"}} $chain]} {the chain's field [0].sig is missing}
    check-error {parse [string map {{"sig": "} {"sig": "0}} $chain]} \
        {the chain's field [0].sig must be pairs of hex digits}
    check-error {parse [string map {{"root.test"} 7} $chain]} {the chain's field [1].issuer must be a string}
    check-error {parse [string map {{"pub_key": "} {"pub_key": "00}} $chain]} \
        {the chain's field [0].data.pub_key must be a public key, as the hex of its DER}
    foreach bad {"2030-02-30 00:00:00" "2030-01-01 24:00:00" "2030-01-01T00:00:00" 2030-01-01} {
        check-error {parse [string map [list $expiry $bad] $chain]} \
            {the chain's field [1].data.expiry must be a time in UTC, as YYYY-MM-DD HH:MM:SS}
    }
    check-error {create a tomorrow $site b $root} {expiry must be a time in UTC, as YYYY-MM-DD HH:MM:SS, or seconds}
    check-error {create a $expiry $site b $root {[{}]}} {the issuerChain's field [0].data is missing}
    check-error {create a $expiry $site b [::pki::ed25519::generate]} \
        {cannot read the issuerKey: only rsa keys can issue in a JSON chain, and this key is ed25519}
    check-error {verify site.test $chain root.test} {roots must be a dict of names and keys}
    check-error {verify site.test $chain {root.test {e 3}} -time 0} \
        {cannot read the key of "root.test" in roots: Key does not contain an element n}
    check-error {verify site.test $chain $roots -when 0} {bad option "-when": must be -time}
    check-error {verify site.test $chain $roots -time} {value for "-time" missing}
}
