use-fixtures bytes
check {lmap name {md5 sha1 sha256} {package require $name}} {2.0.8 2.0.4 1.0.4}
check {lmap name {md5 sha1 sha2} {namespace eval $name {namespace export}}} \
    {{md5 hmac MD5Init MD5Update MD5Final} {sha1 hmac SHA1Init SHA1Update SHA1Final} {sha256 hmac SHA256Init SHA256Update SHA256Final}}

# One-shot digests, and the form of their result.
check {sha1::sha1 abc} a9993e364706816aba3e25717850c26c9cd0d89d
check {sha2::sha256 abc} ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
check {sha2::sha224 abc} 23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7
check {sha2::sha256 {}} e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855
check {sha1::sha1 \x00\xff} aa3e5dcdd77b153f2e59bd0d8794fde33cb4e486
check {hex [md5::md5 abc]} 900150983cd24fb0d6963f7d28e17f72
check {md5::md5 -hex abc} 900150983CD24FB0D6963F7D28E17F72
check {hex [sha1::sha1 -bin abc]} a9993e364706816aba3e25717850c26c9cd0d89d
check {sha1::sha1 -bin -hex abc} a9993e364706816aba3e25717850c26c9cd0d89d
check {hex [sha1::sha1 -- abc]} a9993e364706816aba3e25717850c26c9cd0d89d
check {hex [sha1::sha1 -chunksize 5 abc]} a9993e364706816aba3e25717850c26c9cd0d89d

# A message may look like an option.
check {sha1::sha1 -hex} 50b65d01ee765538a7a3b60629266ad56ecde2f5
check {sha1::sha1 -hex -x} b858f570dc087cd769c5783fd1a28eda74632f0f
check {sha1::sha1 -hex --} e6a9fc04320a924f46c7c737432bb0389d9dd095
check {sha1::sha1 -hex -- -hex} 50b65d01ee765538a7a3b60629266ad56ecde2f5
check {md5::md5 -hex -x} D25C186E3F3096A9FF4A918F7B3141D4
check {sha1::hmac -key a} 4f121df9df3b224c4dfb46351f2b6b77c449223b

# Misuse.
check-error {sha1::sha1} {wrong # args: should be "sha1 ?-hex? -filename file | string"}
check-error {sha1::sha1 a b} {wrong # args: should be "sha1 ?-hex? -filename file | string"}
check-error {sha1::sha1 -hex -file} {wrong # args: should be "sha1 ?-hex? -filename file | string"}
check-error {sha1::sha1 -x abc} {bad option -x: must be one of -bin, -channel, -chunksize, -filename, -hex}
check-error {sha1::sha1 -key a b} {bad option -key: must be one of -bin, -channel, -chunksize, -filename, -hex}
check-error {sha2::sha256 a b} \
    {wrong # args: should be "::sha2::sha256 ?-hex|-bin? -filename file | -channel channel | string"}
check-error {sha2::sha224 a b} \
    {wrong # args: should be "::sha2::sha224 ?-hex|-bin? -filename file | -channel channel | string"}
check-error {md5::md5 -hex} {wrong # args: should be "md5 ?-hex? -filename file | string"}
check-error {md5::md5 -bin -hex abc} "bad option -bin: must be one of -channel, -chunksize, -filename, -hex\nlen: 3"
check-error {sha1::hmac a} {wrong # args: should be "hmac ?-hex? -key key -filename file | string"}
check-error {sha1::hmac a b c} {wrong # args: should be "hmac ?-hex? -key key -filename file | string"}
check-error {sha1::hmac -hex -key a} {wrong # args: should be "hmac ?-hex? -key key -filename file | string"}
check-error {sha1::hmac -hex -x b} {bad option -x: must be one of -channel, -chunksize, -filename, -hex}
check-error {sha1::hmac -key a -x b} {bad option -x: must be one of -channel, -chunksize, -filename, -hex, -key}
check-error {md5::hmac a b} {wrong # args: should be "hmac ?-hex? -key key -filename file | string"}
check-error {md5::hmac -hex a} {wrong # args: should be "hmac ?-hex? -key key -filename file | string"}
check-error {md5::hmac -bin -key a b} {bad option -bin: must be one of -channel, -chunksize, -filename, -hex}
check-error {sha1::SHA1Update a} {wrong # args: should be "sha1::SHA1Update token data"}
check-error {sha1::HMACInit} {wrong # args: should be "sha1::HMACInit K"}

# HMAC, with cases of RFC 2202 and RFC 4231.
set question "what do ya want for nothing?"
check {sha1::hmac Jefe $question} effcdf6ae5eb2fa2d27416d5f184df9c259a7c79
check {sha2::hmac -key Jefe $question} 5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843
check {md5::hmac -hex -key Jefe $question} 750C783E6AB0B503EAA86E310A5DB738
check {hex [md5::hmac -key Jefe $question]} 750c783e6ab0b503eaa86e310a5db738
check {hex [sha2::hmac -bin Jefe $question]} 5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843
check {sha2::hmac [string repeat \xaa 131] "Test Using Larger Than Block-Size Key - Hash Key First"} \
    60e431591ee0b67f0d8a26aacbf5b77f8e0bc6213728c5140546040f0ee37f54
check {sha1::hmac -hex -key {} b} 065c5175cca01a535c835e6f57f5b6e6388c55c0
check {sha1::hmac -key a -- -x} 0fa45ff5ebfe877ef89c60ba094bc98d35ed9293

# Files are read as bytes, and channels as they are configured.
save small a\r\nb\x1a\x00
save large [string repeat 0123456789\xff 6000]
check {sha2::sha256 -hex -file small} a86dd5693e052a8078f504b39ad119fcb32b45e8e2afcb48d12c44afc649e707
check {hex [sha2::sha256 -filename small]} a86dd5693e052a8078f504b39ad119fcb32b45e8e2afcb48d12c44afc649e707
check {sha1::sha1 -file small -hex} af1fe6843c92f5989b673ae890613dcf755b1f70
check {sha1::sha1 -hex -file {} abc} a9993e364706816aba3e25717850c26c9cd0d89d
check {md5::md5 -hex -file large} 6D90C55C850B3948EE2ABEA589867DFD
check {with-file large rb {list [md5::md5 -hex -channel $channel] [eof $channel]}} {6D90C55C850B3948EE2ABEA589867DFD 1}
check {with-file small r {sha1::sha1 -hex -channel $channel}} 8c6e8c588a288a569833813ceb0f2534e225a3a5
check {with-file small rb {read $channel 3; sha1::sha1 -hex -channel $channel}} 1f2bbaf0a21e784a3f4fc757223ab7686aa50413
check {with-file small rb {fconfigure $channel -blocking 0; list [md5::md5 -hex -channel $channel] [fconfigure $channel -blocking]}} \
    {70B44448951DFA9C648765993A26B66A 0}
check {sha1::hmac -key a -file small} 578faa2edbb01de51df0cf90246ba33ba3afdd43
check {with-file small rb {md5::hmac -hex -key a -channel $channel}} 6100A08B3950EB9204319DAFA93CEE87
check-error {sha1::sha1 -file missing} {couldn't open "missing": no such file or directory}
check-error {sha1::sha1 -channel missing} {can not find channel named "missing"}
pkish-only "tcllib waits for ever" {
    check-error {sha1::sha1 -file .} {error reading ".": illegal operation on a directory}
    check-error {sha1::sha1 -channel stdout} {channel "stdout" wasn't opened for reading}
}

# Incremental forms.
proc in-steps {namespace name args} {
    set token [${namespace}::${name}Init {*}$args]
    ${namespace}::${name}Update $token a
    ${namespace}::${name}Update $token bc
    ${namespace}::Hex [${namespace}::${name}Final $token]
}
check {in-steps md5 MD5} 900150983CD24FB0D6963F7D28E17F72
check {in-steps sha1 SHA1} a9993e364706816aba3e25717850c26c9cd0d89d
check {in-steps sha2 SHA256} ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
check {in-steps sha2 SHA224} 23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7
check {in-steps md5 HMAC key} D2FE98063F876B03193AFB49B4979591
check {in-steps sha1 HMAC key} 4fd0b215276ef12f2b3e4c8ecac2811498b656fc
check {in-steps sha2 HMAC key} 9c196e32dc0175f86f4b1cb89289d6619de6bee699e4c378e68309ed97a1a6ab
check {set token [sha2::SHA224Init]; sha2::SHA256Update $token abc; hex [sha2::SHA224Final $token]} \
    23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7
check {regexp {^::sha1::\d+$} [sha1::SHA1Init]} 1
check {set a [md5::MD5Init]; set b [md5::MD5Init]; md5::MD5Update $a abc; list [hex [md5::MD5Final $b]] [hex [md5::MD5Final $a]]} \
    {d41d8cd98f00b204e9800998ecf8427e 900150983cd24fb0d6963f7d28e17f72}

corrected "tcllib ignores an update to a token that has ended" {
    check-error {md5::MD5Update $a abc} {invalid token: pass the result of an Init command of ::md5, before its Final}
}
corrected "tcllib drops the high byte, which gives two messages one digest" {
    check-error {sha1::sha1 \u20ac} [not-bytes "the data"]
    check-error {sha2::hmac \u20ac a} [not-bytes "the key"]
    check-error {md5::MD5Update [md5::MD5Init] \u20ac} [not-bytes "the data"]
    save euro \xe2\x82\xac
    check {with-file euro r {fconfigure $channel -encoding utf-8; catch {md5::md5 -channel $channel}}} 1
}
