#!/usr/bin/env bash
# Runs the benchmark at tiny sizes, and checks the shape of its tables, never a time.
set -euo pipefail
benchmark=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() { echo "$1" >&2; exit 1; }

# Prints "section:COLUMNSxROWS" for each table. Every row must be as wide as its head, and end in a
# figure.
shapes() {
    awk -F ' *[|] *' '
        function close_table() { if (lines) print section ":" width "x" lines - 2; lines = 0 }
        /^## / { section = substr($0, 4) }
        !/^[|]/ { close_table(); next }
        ++lines == 1 { width = NF - 2 }
        NF - 2 != width || /[|] *[|]|[ (-](nan|inf)[ )]/ ||
            (lines == 2 && !/^([|]---)+[|]$/) ||
            (lines > 2 && $(NF - 1) !~ /^(–|[0-9.,]+( [(][0-9.,]+ to [0-9.,]+[)])?)$/) {
            print "a bad row: " $0
        }
        END { close_table() }' | paste -sd ' '
}

expect_shapes() {
    local wanted=$1 found
    shift
    found=$("$benchmark" --quick "$@" | tee "$work/out" | shapes)
    [[ $found == "$wanted" ]] || fail "$(cat "$work/out")"$'\n'"wanted $wanted"$'\n'"found $found"
}

expect_error() {
    local code=$1 text=$2 found=0
    shift 2
    "$benchmark" --quick "$@" >/dev/null 2>"$work/err" || found=$?
    [[ $found == "$code" ]] && grep -qF -- "$text" "$work/err" ||
        fail "$*: code $found, and: $(cat "$work/err")"
}

rows=0
! command -v toulbar2 >/dev/null || rows=3
! command -v cadical >/dev/null || rows=$((rows + 2))
central=" central:6x$rows"
((rows > 0)) || central=
expect_shapes "reading:4x2 messages:5x5 cycles:5x4 threads:7x4 threads:7x4 nodes:4x5 nodes:2x5 \
scale:5x2 scale:4x2$central" --repeats 1
grep -q 'FRODO is skipped' "$work/out" || fail "it does not say that a peer is skipped"
expect_shapes "reading:4x2 endurance:4x10" endurance reading

# In FRODO's place: our own dpop on the file written for it, with an error added to the cost.
cat >"$work/peer" <<'END'
#!/usr/bin/env bash
cost=$("$PROGRAM" solve --algorithm dpop --json "$4" | grep -oP '"cost": ?\K\d+')
echo "reported solution: $((cost + $1)) finished in 1,250 ms"
END
chmod +x "$work/peer"
PROGRAM=$(dirname "$benchmark")/discsp
export PROGRAM
expect_shapes "peers:7x6" peers --repeats 2 --frodo "$work/peer 0"
expect_error 1 "FRODO's dpop answered" peers --frodo "$work/peer 1"
expect_error 1 "pyDCOP's dpop did not finish" peers --pydcop true
expect_error 2 "--frodo needs a command" --frodo "$work/missing"
expect_error 2 "--repeats needs" --repeats -1
expect_error 2 "did you mean 'threads'" thread
