export PATH := $(CURDIR)/.tools/bin:$(PATH)
RUN := cargo run --quiet --locked
LOCOGEN := $(RUN) --
BENCH := $(RUN) -p locogen-bench --
TYPED := python/locogen examples/python examples/cocotb tests/software bench/src/channel/check \
	bench/software
PYTHON := $(TYPED) python/tests

.PHONY: demo demo-disk test test-long lint tools wheel board rtl-out pinned coded-track
.PHONY: prove sweep mutation soak fuzz check-install bench bench-all bench-programmable bench-links bench-tables bench-sectors bench-software channel-docs

## Install what is missing, then generate and co-simulate OT-LOCO at m = 23, and place it on an iCE40.
demo:
	scripts/setup demo
	cargo build --locked
	$(LOCOGEN) generate --code ot -m 23 --cycles-per-frame 25 -o build/demo
	$(LOCOGEN) verify build/demo
	$(LOCOGEN) synth build/demo --target ice40 --seeds 1

## Keep FILE for a simulated disk's whole life, with a core's Verilog and the policy that changes its code.
FILE ?= README.md
demo-disk:
	scripts/setup demo
	cargo build --locked
	examples/disk/demo $(or $(CARGO_TARGET_DIR),target)/debug/locogen "$(FILE)" build/demo-disk

## Install what is missing, lint, and run every kind of check.
test: lint
	cargo test --locked --workspace

## Run the same checks on more and larger cases: the tests marked `#[ignore = "long"]`.
test-long: tools
	cargo test --locked --workspace --tests --no-fail-fast -- --ignored

lint: tools
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	cargo clippy --locked -p locogen --no-default-features -- -D warnings
	ruff format --check $(PYTHON)
	ruff check $(PYTHON)
	mypy $(TYPED)

tools:
	scripts/setup all

## Build the wheel, with the command and the Python package, into dist/.
wheel:
	scripts/setup wheel
	rm -f dist/locogen-*.whl
	maturin build --release --out dist

## Simulate the iCEBreaker demo, and build build/board/loopback.bin.
board: tools
	$(MAKE) -C examples/board LOCOGEN="$(LOCOGEN)"

## Write the ready-made cores again.
rtl-out:
	for code in ot op st; do $(LOCOGEN) generate --code $$code -m 23 -o rtl-out/loco_$${code}_m23 || exit; done
	$(LOCOGEN) generate --code ot -m 23 --precision 7 -o rtl-out/loco_ot_m23_p7
	$(LOCOGEN) generate --programmable -o rtl-out/loco_programmable

## Pin the Verilog and the cell counts that the tests expect, after a change that is meant.
pinned:
	LOCOGEN_RENEW=1 cargo test --locked --workspace --test hardware pinned -- --include-ignored

## Redraw the README's picture, which is the worked frame of a datasheet.
coded-track:
	$(LOCOGEN) generate --code ot -m 23 -o build/coded-track
	cp build/coded-track/img/frame-ot.svg docs/img/coded-track.svg

# Long checks

## Prove full-size cores: exact and bounded, each folded too, and a long bounded one.
prove: tools
	set -e; for flags in "-m 23" "-m 23 --cycles-per-frame 25" "-m 23 --precision 7" \
			"-m 23 --precision 7 --cycles-per-frame 25" "-m 81 --precision 8"; do \
		$(LOCOGEN) generate --code ot $$flags -o "build/prove/$$flags"; \
		$(LOCOGEN) prove "build/prove/$$flags"; \
	done

## Lint and co-simulate random cores.
CORES ?= 200
sweep: tools
	$(BENCH) sweep $(CORES)

## Count how many changes to the Verilog `verify` catches, for all tables or some, as in ONLY=sectors.
PER_KIND ?= 8
mutation: tools
	$(BENCH) mutation $(PER_KIND) $(ONLY)

## Co-simulate FRAMES random frames.
FRAMES ?= 100000000
soak: tools
	$(LOCOGEN) verify rtl-out/loco_ot_m23_p7 --frames $(FRAMES)

## Run the model's seeded tests of bad input and random constraints FUZZ times as long.
FUZZ ?= 100
fuzz:
	LOCOGEN_FUZZ=$(FUZZ) cargo test --locked -p locogen-model --test model -- fuzz:: random_constraints:: precision::random
	LOCOGEN_FUZZ=$(FUZZ) cargo test --locked -p locogen --lib --test software fuzz

## Install in every way, with cargo and with pip, and try each outside the checkout.
check-install: wheel
	scripts/setup demo
	scripts/check-install
	scripts/check-pip

# Benchmarks

## Measure the headline cores, and write the first table of docs/performance.md.
bench: tools
	$(BENCH) cores headline

## Write all its tables and its plot, or some, as in ONLY="lanes asic".
bench-all: tools
	$(BENCH) cores $(ONLY)

## Write the programmable core's tables, or some, as in ONLY=asic.
bench-programmable: tools
	$(BENCH) programmable $(ONLY)

## Measure our codes beside the standard ones, and write their tables.
bench-links: tools
	$(BENCH) standards

## Derive tables for ten random constraints, and write what they reach.
bench-tables: tools
	$(BENCH) tables

## Write the sectors' tables, or one, as in ONLY=asic.
bench-sectors: tools
	$(BENCH) sectors $(ONLY)

## Time the command, Rust and Python, and write their tables, or some, as in ONLY=parity.
RELEASE := $(or $(CARGO_TARGET_DIR),target)/release
bench-software: tools
	cargo build --locked --release -p locogen -p locogen-python -p locogen-timer
	rm -rf build/site && mkdir -p build/site && cp -r python/locogen build/site
	cp $(RELEASE)/liblocogen_python.so build/site/locogen/_native.abi3.so
	PYTHONPATH=build/site python3 -B bench/software/speed.py $(RELEASE) $(ONLY)

## Redraw the figures and tables of the simulated disk, or one part, as in ONLY=worn.
channel-docs:
	$(RUN) --release -p locogen-bench -- channel $(ONLY)
