# The Debian packages, as a part of .ci/release.

install='apt-get install -qy --no-install-recommends'
program=/dist/rman-nroff_*_amd64.deb takeover=/dist/rman-man_*_all.deb
rm "$root/etc/dpkg/dpkg.cfg.d/no-pages"

# The package of release 0.1.0 had `man` in it. Its script is the real one; the binary is today's.
old=$(mktemp -d -p "$root/tmp")
git archive e290af2 | tar -x -C "$old"
(cd "$old" && packaging/build "$binaries/x86_64-full" >/dev/null && cp target/dist/*.deb "$root/old.deb")
as_root "$install /old.deb"
as_root "$install $program $takeover"
expect 'compatible with groff' 'man --version'
expect 'RMAN-NROFF(1)' 'man man'
expect 'rman-nroff --lint' 'rman-nroff 1 rman-nroff'

# fish depends on man-db, and rman-man stands in for that.
as_root "$install fish && ! dpkg -s man-db"
expect '--search' "fish -c 'complete -C\"rman-nroff --sea\"'"

# Beside man-db, the commands are diverted, and come back.
as_root "$install man-db"
expect 'compatible with groff' 'man --version'
as_root 'apt-get purge -qy rman-man && dpkg -s fish && [ -z "$(dpkg-divert --list rman-man)" ]'
expect 'man 2.' 'man --version'
expect 'list directory contents' 'rman-nroff ls'
as_root "$install $takeover && apt-get purge -qy rman-nroff && dpkg -s fish man-db && dpkg --verify man-db"

# The commands of docs/installing.md, in a system that has neither package.
as_root 'cd /dist && apt-get install ./rman-nroff_*_amd64.deb </dev/null'
as_root 'cd /dist && apt-get install ./rman-man_*_all.deb </dev/null'
expect 'compatible with groff' 'man --version'

as_root "$install lintian"
as_root 'lintian --allow-root --fail-on error,warning /dist/*.deb'
