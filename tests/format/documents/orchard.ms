.pl 44v
.TL
Orchard
.AU
A. Grower
.AB
Plums and pears.
.AE
.NH
.XN Plums
.PP
They ripen\**
.FS
Slowly.
.FE
.IP pear
Keeps.
.RS
.IP 1.
Pick.
.RE
.LP
Then:
.DS C
centred
.DE
.LP
And:
.B1
boxed
.B2
.TC
