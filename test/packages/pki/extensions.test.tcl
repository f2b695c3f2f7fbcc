# How parse_cert shows each extension of RFC 5280.
use-fixtures pki
set uri [der-text 86 http://a.example/]
set directory [der a4 [der-name 03 [der-text 13 CA]]]

check {dict get [craft -extensions [list [der-extension 2a03 0500 1] [der-extension 551d0e 04020a0b]]] extensions} \
    {1.2.3 {1 0500} subjectKeyIdentifier {0 0a0b}}
check {parsed-extension 551d23 [der 30 [der 80 0a0b] [der a1 $directory] [der 82 010000000000000000]]} \
    {keyIdentifier 0a0b authorityCertIssuer {directoryName CN=CA} authorityCertSerialNumber 18446744073709551616}
check {parsed-extension 551d13 3000} {0 -1}
check {parsed-extension 551d13 30060101ff020100} {1 0}
check {parsed-extension 551d25 [der 30 [der 06 2b06010505070301] [der 06 551d2500]]} {serverAuth 2.5.29.37.0}
check {parsed-extension 551d21 [der 30 [der 30 06022a01 06022a02]]} {1.2.1 1.2.2}
check {parsed-extension 551d24 [der 30 800100 810102]} {requireExplicitPolicy 0 inhibitPolicyMapping 2}
check {parsed-extension 551d36 020103} 3
foreach oid {2b06010505070101 2b0601050507010b} {
    check {parsed-extension $oid [der 30 [der 30 [der 06 2b06010505073001] $uri]]} \
        {{accessMethod id-ad-ocsp accessLocation {uniformResourceIdentifier http://a.example/}}}
}
corrected {subjectDirectoryAttributes is read} {
    check {parsed-extension 551d09 [der 30 [der 30 0603550406 [der 31 13024652]]]} {{type 2.5.4.6 values 13024652}}
}

# keyUsage
check {parsed-extension 551d0f 030205a0} {5 digitalSignature keyEncipherment}
corrected {bit i is 1 << i} {
    check {parsed-extension 551d0f 03020106} {96 keyCertSign cRLSign}
    check {parsed-extension 551d0f 0303070880} {272 keyAgreement decipherOnly}
}

# Alternative names
foreach {name expected} [list \
    [der a0 06022a03 [der a0 0c0161]] {otherName {1.2.3 a0030c0161}} \
    [der-text 81 a@example] {rfc822Name a@example} \
    [der-text 82 *.example] {dNSName *.example} \
    [der a3 3000] {x400Address 3000} \
    $directory {directoryName CN=CA} \
    [der a5 a1030c0161] {ediPartyName a1030c0161} \
    $uri {uniformResourceIdentifier http://a.example/} \
    [der 87 c0000201] {iPAddress 192.0.2.1} \
    [der 87 20010db8000000000000000000000001] {iPAddress 2001:0db8:0000:0000:0000:0000:0000:0001} \
    [der 88 6983f09da7ebcfdee0c7a1a7b2c0948cc8f9d776] {registeredID 2.25.329800735698586629295641978511506172918} \
] {
    check "parsed-extension 551d11 [der 30 $name]" $expected
}
check {parsed-extension 551d12 [der 30 $uri $uri]} [lrepeat 2 uniformResourceIdentifier http://a.example/]

# nameConstraints
set subtrees [der a0 [der 30 [der-text 82 example]]][der a1 [der 30 [der 87 0a000000ff000000]]]
check {parsed-extension 551d1e [der 30 $subtrees]} [list \
    permittedSubtrees {{base {dNSName example} minimum 0}} \
    excludedSubtrees {{base {iPAddress {10.0.0.0 255.0.0.0}} minimum 0}}]
corrected {maximum has its label} {
    check {parsed-extension 551d1e [der 30 [der a0 [der 30 820161 800101 810102]]]} \
        {permittedSubtrees {{base {dNSName a} minimum 1 maximum 2}}}
}

# certificatePolicies
proc policy {oid qualifier value} {
    der 30 [der 06 $oid] [der 30 [der 30 [der 06 $qualifier] $value]]
}
set cps [policy 2a01 2b06010505070201 [der-text 16 http://cps]]
set notice [policy 2a02 2b06010505070202 [der 30 [der-text 1a Read]]]
check {parsed-extension 551d20 [der 30 [der 30 06022a09] $cps]} \
    {{policyIdentifier 1.2.9} {policyIdentifier 1.2.1 policyQualifiers {cps http://cps}}}
check {parsed-extension 551d20 [der 30 [policy 2a01 2a05 0500]]} {{policyIdentifier 1.2.1 policyQualifiers {1.2.5 0500}}}
corrected {qualifiers stay with their policy, and notice numbers are read} {
    check {lindex [parsed-extension 551d20 [der 30 $cps $notice]] 1} \
        {policyIdentifier 1.2.2 policyQualifiers {unotice {explicitText Read}}}
    set reference [der 30 [der 30 [der-text 16 Acme] [der 30 020101 020102]]]
    check {dict get [lindex [parsed-extension 551d20 [der 30 [policy 2a02 2b06010505070202 $reference]]] 0] policyQualifiers} \
        {unotice {noticeRef {organization Acme noticeNumbers {1 2}}}}
}

# Distribution points
foreach oid {551d1f 551d2e} {
    check {parsed-extension $oid [der 30 [der 30 [der a0 [der a0 $uri]] [der a2 $directory]]]} \
        {{distributionPoint {fullName {uniformResourceIdentifier http://a.example/}} cRLIssuer {directoryName CN=CA}}}
}
check {parsed-extension 551d1f [der 30 [der 30 [der a0 [der a1 [der 30 0603550403 130161]]]]]} \
    {{distributionPoint {nameRelativeToCRLIssuer CN=a}}}
corrected {reason i is 1 << i} {
    check {parsed-extension 551d1f [der 30 [der 30 81020560]]} {{reasons {6 keyCompromise cACompromise}}}
}
