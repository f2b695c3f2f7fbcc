# Only loads packages.
foreach name {struct dns math::statistics} {puts [package require $name]}
