sawlined.conf(5) "Sawline" "Sawline"

# NAME

sawlined.conf - settings of the Sawline daemon

# DESCRIPTION

This is an INI file, in which lines that start with *;* or *#* are comments. A relative path starts at the file's folder.
*sawlined --config* _FILE_ *--check-config* reports any error, and *systemctl reload sawlined* applies the file.

# SECTIONS

## [daemon]

Each option of *sawlined*(8) except *--config* and *--check-config* is a key of the same name, without the leading dashes.
A flag overrides the key. *unit* is that of every size below.

## [station NAME]

Adds a saw. Its rules apply wherever a job leaves one out.

*kerf*, *rip_kerf*, *cross_kerf*
	The width of the blade, and of the blade for one kind of cut if that differs.

*trim*, *trim.left*, *trim.right*, *trim.bottom*, *trim.top*
	A margin that no piece enters. It includes the kerf of the trim cut.

*max_stages*, *first_cut*
	The highest stage of any cut, and the kind of cut in stage 1: _rip_, _cross_ or _any_.

*cut_through_defects*
	_false_ if only trim cuts may cross a defect.

*min_offcut.length*, *min_offcut.width*
	The smallest leftover worth keeping. Both must be given.

*defect_margin*
	Each defect counts as this much larger on every side.

*min_waste*
	The least width of a waste panel.

*shave_before_piece*
	If _false_, as for a saw that reads PTX, no cut takes less than a kerf before a piece.

*stages.N.min_strip*, *stages.N.max_strip*, *stages.N.max_cuts*
	For stage N, from 1 to 8: the size of each strip that holds a piece, and the most cuts in one strip of the stage
	before. They need a *first_cut* of _rip_ or _cross_.

*arbor*
	The widths of a gang rip's fixed pockets, with either spaces or commas between them. It needs a *first_cut* of _rip_.

*max_board.length*, *max_board.width*
	The largest board that the saw can take.

*cutlist*
	The cut lists for jobs that have no pieces or list of their own, without _.csv_, and with commas between them.

*max_open_orders*
	The most unfinished orders that this saw cuts for at once.

*material*, *thickness*
	Those of the boards that give none.

## [key NAME]

Admits a client, once the daemon has a *key*.

*file*, *public-key*
	Its public key, as a file from *sawline keygen* or as text.

*role*
	_scanner_, _saw_, _observer_, _operator_, or _monitor_, which observes and acts for those who are logged in to it.

*station*
	The station that a saw acts for. The station itself is added by a *[station]* section.

## [scanner NAME]

Adds a scanner that publishes its jobs as a CURVE server. Give its address as *endpoint*, and its public key as *file* or
*public-key*.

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

*sawlined*(8), and _configuration.md_, _rules.md_ and _keys.md_ in _/usr/share/doc/sawline_, where
_examples/stations_ has settings for a gang rip, a beam saw and a glass table.
