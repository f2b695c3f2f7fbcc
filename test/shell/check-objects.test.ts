import { assertFindings, eachScript } from './check-support';

eachScript(
  'finds a missing command on its line within',
  [
    'oo::class create A {method m {a} {\n  oops\n}}',
    'oo::class create A {constructor {} {\n  oops\n}}',
    'oo::class create A {destructor {\n  oops\n}}',
    'oo::class create A {\n  oops m {} {}\n}',
    'oo::class new {self method m {} {\n  oops\n}}',
    'oo::define A {self {method m {} {\n  oops\n}}}',
    'oo::define A method m {} {\n  oops\n}',
    'oo::define A constructor {a} {\n  oops\n}',
    'oo::objdefine $a {method m {} {\n  oops\n}}',
    'oo::objdefine $a method m {} {\n  oops\n}',
    'oo::define A {foreach name {a b} {method $name {} {\n  oops\n}}}',
    'oo::class create A; A create $name\noops',
    'if {$tcl_version >= 8.7} {oo::define A method m {} {return 1}}\noops',
    'case $a in {a b} {} default {\n  oops\n}',
    'case $a {a {}\n  b {oops}}',
  ],
  (script) => assertFindings(script, [/^main\.tcl:2: error: invalid command name "oops"/]),
);

eachScript(
  'reports as an error',
  [
    ['oo::class create A {method m {puts a}}', /wrong # args: should be "method name args body"/],
    ['oo::class create A {method m {} {pki::sign}}', /wrong # args: should be "pki::sign /],
    ['proc f {} {my go}', /invalid command name "my"/],
    ['method m {} {}', /invalid command name "method"/],
    ['dict create oops 1; oops', /invalid command name "oops"/],
  ],
  ([script, pattern]) => assertFindings(script, [pattern]),
);

eachScript(
  'is silent on',
  [
    'oo::class create A {superclass B; variable a b; mixin M; export m; forward f list; filter g; unexport n}',
    'oo::class create A {method m {} {my n; self class; next; nextto B}}; A create a; a m; [A new] m',
    'proc f {} {A create a}; oo::class create A; f; a destroy',
    'namespace eval n {oo::class create A; A create a}; n::A new; n::a destroy',
    'oo::object create a; oo::copy a b; oo::objdefine b class A; b m',
    'oo::define A {super B; meth m {} {}}',
    'oo::class create A {constructor {} {namespace path ::tcl::mathop; A create part}; method m {} {+ 1 [part m]}}',
    'proc oo::Helpers::callback {m} {list [uplevel 1 {self}] $m}; oo::define A method m {} {callback m}',
    'proc oo::define::field {name} {uplevel 1 [list method $name {} {my get}]}; oo::class create A {field a}',
    'oo::class create Meta {superclass oo::class}; Meta create A {method m {} {}}; A create a; a m',
    'package require TclOO; info object class $a; info class methods A',
    'package require platform; platform::generic; auto_reset; tclLog a; zlib stream gzip; zlib push gzip stdout',
    'proc snit::type {name body} {}; snit::type Dog {method m {} {install a; helper}; proc helper {} {}}; Dog spot; spot m',
  ],
  (script) => assertFindings(script, []),
);
