sawlined.conf(5) "Sawline" "Sawline"

# NAME

sawlined.conf - settings of the Sawline daemon

# DESCRIPTION

An INI file, in which lines that start with *;* or *#* are comments. A relative path starts at the file's folder.
*sawlined --config* _FILE_ *--check-config* names any fault, and *systemctl reload sawlined* applies the file.

# SECTIONS

## [daemon]

Each option of *sawlined*(8) but *--config* and *--check-config* is a key of the same name, without the leading dashes.
A flag overrides the key.

## [station NAME]

Adds a saw. Its rules apply wherever a job leaves one out.

*kerf*
	The width of the blade.

*trim*, *trim.left*, *trim.right*, *trim.bottom*, *trim.top*
	A margin that no piece enters, blade included.

*max_stages*, *first_cut*
	The highest stage of any cut, and the kind of stage 1: _rip_, _cross_ or _any_.

*cut_through_defects*
	_false_ if only trim cuts may cross a defect.

*min_offcut.length*, *min_offcut.width*
	The smallest leftover worth keeping.

*max_board.length*, *max_board.width*
	The largest board that the saw can take.

*cutlist*
	The cut list for its boards that bring no pieces, without _.csv_.

## [key NAME]

Admits a client, once the daemon has a *key*.

*file*, *public-key*
	Its public key, as a file from *sawline keygen* or as text.

*role*
	_scanner_, _saw_, _observer_ or _operator_.

*station*
	The station that a saw acts for.

## [scanner NAME]

A scanner that publishes its jobs as a CURVE server: its *endpoint*, and its key as *file* or *public-key*.

# EXAMPLE

```
[daemon]
time-limit-ms = 150

[station rip-1]
kerf = 3.2
first_cut = rip
max_stages = 3
```

# SEE ALSO

*sawlined*(8), and _/usr/share/doc/sawline/configuration.md_.
