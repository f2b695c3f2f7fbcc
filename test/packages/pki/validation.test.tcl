use-fixtures pki
interp alias {} validate {} ::pki::x509::validate_cert
interp alias {} verify {} ::pki::x509::verify_cert

# tcllib accepts only a CA whose basicConstraints is not critical.
proc ca-extensions {{depth -1}} {
    list -extensions [list basicConstraints [list false true $depth]]
}
set root [self-signed [key CN=Root root] {*}[ca-extensions]]
set leafKey [key {O=Acme, CN=leaf.example.com} leaf]
set leaf [issue $leafKey $root]
set expired [issue $leafKey $root -from 0 -to $yesterday]
set shortRoot [self-signed [key CN=Root root] {*}[ca-extensions 0]]

# validate_cert
check {validate $leaf} true
check {validate $expired} false
check {validate [issue $leafKey $root -from $tomorrow]} false
check {validate $expired -ignoretime} true
check {validate $leafKey} false
check {validate [dict replace $leaf notAfter 0]} false
check {validate [craft -extensions [list [der-extension 2a03 0500]]] -ignoretime} true
check {validate [craft -extensions [list [der-extension 2a03 0500 1]]] -ignoretime} false
check {validate $leaf -sign_cert ANY 0} false
check {validate $root -sign_cert CN=anyone 9} true
check {list [validate $shortRoot -sign_cert ALL 0] [validate $shortRoot -sign_cert ALL 1]} {true false}
check {validate $leaf -sign_message CN=leaf.example.com -encrypt_message ANY -ssl {O=Acme, CN=LEAF.example.com}} true
check-error {validate $leaf -colour} [join {
    {wrong # args: should be  "validate_cert cert ?-sign_message dn_of_signer? ?-encrypt_message dn_of_signer?}
    {?-sign_cert [dn_to_be_signed | ANY | ALL] ca_depth? ?-ssl dn?"}
}]

set server [issue $leafKey $root -extensions {subjectAltName {false dNSName *.example.org} keyUsage {false digitalSignature}}]
check {validate $server -ssl www.example.org -sign_message ANY} true
corrected {uses are checked} {
    check {validate $leaf -sign_message CN=other} false
    check {validate $leaf -encrypt_message CN=other} false
    check {validate $server -encrypt_message ANY} false
    check {validate $leaf -ssl CN=other.example.com} false
    check {validate $server -ssl leaf.example.com} false
    check {validate $server -ssl a.b.example.org} false
    check {validate [craft -extensions [list [der-extension 551d25 [der 30 [der 06 2b06010505070302]]]]] -ignoretime -ssl ANY} false
    check {validate [self-signed $leafKey -extensions {basicConstraints {0 1} keyUsage {0 cRLSign}}] -sign_cert ANY 0} false
    check {validate [craft -extensions [lrepeat 2 [der-extension 551d13 3000]]] -ignoretime} false
}

# verify_cert
set impostor [self-signed [key CN=Root impostor] {*}[ca-extensions]]
check {verify $leaf [list $root]} true
check {verify $root [list $root]} true
check {verify $leaf [list $impostor $root]} true
check {verify $leaf {}} false
check {verify $leaf [list $leaf]} false
check {verify $leaf [list [self-signed [key CN=Root root]]]} false
check {verify $leaf [list [self-signed [key CN=Root root] {*}[ca-extensions] -from 0 -to $yesterday]]} false
check {verify $expired [list $root]} false
check {verify $expired [list $root] {validate args} -ignoretime} true
check {verify $expired [list $root] {} {validate args} -ignoretime} true
check {array set copy $leaf; verify [array get copy] [list [dict remove $root raw]]} true
check {verify [dict replace $leaf cert [string map [list [hex Acme] [hex Acne]] [dict get $leaf cert]]] [list $root]} false
check {verify [dict replace $leaf cert 00] [list $root]} false
check-error {verify $leaf [list $root] colour red} {{unknown agument} colour}
pkish-only {tcllib's error depends on the noise that it gets} {
    check {verify $leaf [list $impostor]} false
    check {verify $leaf [list $root $impostor]} true
    check {verify [dict replace $leaf signature [dict get $root cert]] [list $root]} false
}

corrected {critical basicConstraints and keyUsage are understood} {
    set strictRoot [self-signed [key CN=Root root] -ca 1 -extensions {keyUsage {true keyCertSign}}]
    check {validate $strictRoot} true
    check {verify $leaf [list $strictRoot]} true
}
corrected {the signed bytes are judged, not the dict} {
    check {verify [dict replace $expired notAfter $tomorrow] [list $root]} false
    check {validate [dict replace $expired notAfter $tomorrow]} false
    check {verify [issue [key CN=below] $leaf] [list [dict replace $leaf extensions {basicConstraints {0 {1 -1}}}]]} false
    check {verify [dict replace $leaf issuer CN=other] [list $root]} true
}

set upper [issue [key CN=Upper upper] $root {*}[ca-extensions]]
set lower [issue [key CN=Lower lower] $upper {*}[ca-extensions]]
set deep [issue $leafKey $lower]
set loop [issue [key CN=Upper upper] $lower {*}[ca-extensions]]
check {verify $deep [list $root] [list $lower]} false
check {verify $deep [list $root] [list $lower $loop]} false
check {verify $deep [list $shortRoot] [list $lower $upper]} false
check {verify $deep [list $root] [list $lower [issue [key CN=Upper upper] $root]]} false
check {verify $deep {} [list $lower $upper $root]} false
corrected {intermediates are used} {
    check {verify $deep [list $root] [list $upper $loop $impostor $lower]} true
    set successor [issue [key CN=Root successor] $shortRoot {*}[ca-extensions]]
    check {verify [issue $leafKey $successor] [list $shortRoot] [list $successor]} true
}
corrected {mistakes are named} {
    check {verify $leaf $root} true
    check-error {verify $leafKey [list $root]} {this is a private key, not a certificate} \
        {PKI CERT INVALID}
}
