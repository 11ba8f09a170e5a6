# The wheel and the hooks for pre-commit, as a part of .ci/release.

as_root 'apt-get install -qy --no-install-recommends python3-venv'
expect 'find, format and show' 'python3 -m venv venv && . venv/bin/activate && cd /dist &&
    pip install --no-index --find-links . rman-nroff && rman rman'

# uv and pre-commit come from the index of Python packages, so they run outside the Debian system.
tools=$root/tools
python3 -m venv "$tools"
"$tools/bin/pip" install -q uv pre-commit
env -C target/dist PATH="$tools/bin:$PATH" UV_NO_CACHE=1 uvx --no-index --find-links . rman-nroff --version |
    grep -q '^rman '

git init -q "$tools/project"
printf '.TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n.Br\n' >"$tools/project/tea.1"
report=$(PIP_FIND_LINKS=$PWD/target/dist PRE_COMMIT_HOME=$tools/cache \
    env -C "$tools/project" "$tools/bin/pre-commit" try-repo "$PWD" rman-lint --files tea.1) || true
[[ $report == *'[unknown-macro]'* ]] || { echo "$report" >&2; exit 1; }
