use-fixtures channels

proc matches {args} {
    lsort [glob {*}$args]
}

file mkdir dir/sub {odd[1]}
foreach name {a1.pem b1.pem c.key .hidden x,y dir/d.pem dir/sub/e.pem {odd[1]/f}} {spill $name}
file link -symbolic link dir
exec ln -s nowhere broken
file attributes c.key -permissions 0500
set env(HOME) [pwd]/dir

# Patterns.
check {matches *} {a1.pem b1.pem broken c.key dir link {odd[1]} x,y}
check {matches .*} {. .. .hidden}
check {list [matches ?1.*] [matches {[b-c]*.*}] [matches {{x\,y}}]} {{a1.pem b1.pem} {b1.pem c.key} x,y}
check {matches {{a,{b,z}}1.pem} c.key missing} {a1.pem b1.pem c.key}
check {matches */*.pem */*/*} {dir/d.pem dir/sub/e.pem link/d.pem link/sub/e.pem}
check {matches {[dl]*/}} {dir/ link/}
check {matches dir//../c*} dir/../c.key
check {matches ~/*.pem} [list [pwd]/dir/d.pem]

# Options.
check {matches -directory dir *} {dir/d.pem dir/sub}
check {matches -directory {odd[1]} -tails *} f
check {list [matches -path dir/d *] [matches -path dir/d -tails *] [matches -path {odd[} */*]} {dir/d.pem d.pem {{odd[1]/f}}}
check {matches -join dir * *.pem} dir/sub/e.pem
check {lmap types {d l {f x} readonly {hidden f}} {matches -types $types *}} \
    {{dir link {odd[1]}} {broken link} c.key c.key .hidden}
check {glob -nocomplain -directory missing -- -*} {}

check-error {glob z*} {no files matched glob pattern "z*"} {TCL OPERATION GLOB NOMATCH}
check-error {glob y* z*} {no files matched glob patterns "y* z*"}
check-error {glob a\{b} {unmatched open-brace in file name}
check-error {glob ~no-such-user} {user "no-such-user" doesn't exist}
check-error {glob -types q *} {bad argument to "-types": q}
check-error {glob -directory} {missing argument to "-directory"}
check-error {glob -tails *} {"-tails" must be used with either "-directory" or "-path"}
check-error {glob -path a -directory b *} {"-directory" cannot be used with "-path"}
