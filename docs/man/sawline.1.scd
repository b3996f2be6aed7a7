sawline(1) "Sawline" "Sawline"

# NAME

sawline - plan the cuts of boards, and talk to a cutting line's daemon

# SYNOPSIS

*sawline* _command_ [_option_]...

# DESCRIPTION

*solve*, *cutlist*, *export*, *replay*, *keygen* and *user* work on files. The other commands talk to *sawlined*(8), by
default on loopback. Output is readable text at a terminal, and a line of JSON for each answer in a pipe. Every command takes
*--help* and *--version*.

A job is a JSON object with an _id_, a _board_, its _defects_ and, unless a cut list supplies them, the _pieces_ to cut.
All sizes share one unit, which *--unit* may name.

# COMMANDS

@COMMAND_HELP@
# SEE ALSO

*sawlined*(8), *sawlined.conf*(5), and the manual in _/usr/share/doc/sawline_, where _protocol.md_ describes every
field of a job and a plan, _rules.md_ explains the rules of saws and pieces, _keys.md_ and _logins.md_ explain who may
do what, and _cut-lists.md_, _orders.md_, _reports.md_, _labels.md_ and _ptx.md_ cover the work of a shift.
