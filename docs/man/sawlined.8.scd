sawlined(8) "Sawline" "Sawline"

# NAME

sawlined - the daemon that plans the cuts of a production line

# SYNOPSIS

@DAEMON_HELP@
# DESCRIPTION

Each job is written to the journal, searched until its time limit, checked, and published to one saw. With no options
the daemon listens on loopback, with one saw, _saw-1_. An address beyond loopback needs keys or *--insecure*.

# SIGNALS

*SIGHUP*
	Reads the settings and keys again. If there is an error, the old ones stay active.

*SIGTERM*, *SIGINT*
	Answers the jobs in progress, and exits.

# EXIT STATUS

*0*
	Stopped by a signal.

*1*
	A failure that may be temporary, such as a port in use.

*2*
	Bad settings.

*3*
	The journal is damaged, of a newer format, or in use.

# FILES

_/etc/sawline/sawlined.conf_
	The settings of _sawlined.service_. _sawlined@NAME.service_ reads _NAME.conf_.

_/etc/sawline/cutlists/_
	The service's cut lists, as CSV files or workbooks. The group _sawline-lists_ may write there.

_/var/lib/sawline/journal.sqlite_
	The service's journal of jobs, plans and orders.

# SEE ALSO

*sawline*(1), *sawlined.conf*(5), and the manual in _/usr/share/doc/sawline_: _operations.md_ for backups and alarms,
and _keys.md_ for keys.
