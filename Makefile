export PATH := $(CURDIR)/.tools/bin:$(PATH)
RUN := cargo run --quiet --locked
LOCOGEN := $(RUN) --
BENCH := $(RUN) -p locogen-bench --

.PHONY: demo test lint tools board rtl-out coded-track
.PHONY: prove sweep mutation soak fuzz check-install bench bench-software channel-docs

## Install what is missing, then generate, co-simulate and synthesize OT-LOCO at m = 23.
demo:
	scripts/setup demo
	cargo build --locked
	$(LOCOGEN) generate --code ot -m 23 -o build/demo
	$(LOCOGEN) verify build/demo
	$(LOCOGEN) synth build/demo --target ice40 --seeds 0

## Install what is missing, lint, and run every test.
test: lint
	cargo test --locked --workspace

lint: tools
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	ruff format --check examples/cocotb
	ruff check examples/cocotb
	mypy --config-file examples/cocotb/pyproject.toml examples/cocotb

tools:
	scripts/setup all

## Simulate the iCEBreaker demo, and build build/board/loopback.bin.
board: tools
	$(MAKE) -C examples/board LOCOGEN="$(LOCOGEN)"

## Write the ready-made cores again.
rtl-out:
	for code in ot op st; do $(LOCOGEN) generate --code $$code -m 23 -o rtl-out/loco_$${code}_m23 || exit; done

## Redraw the README's picture, which is the worked frame of a datasheet.
coded-track:
	$(LOCOGEN) generate --code ot -m 23 -o build/coded-track
	cp build/coded-track/img/frame-ot.svg docs/img/coded-track.svg

# Long checks

## Prove the cores for m = 23: three codes, a core with two modes, and a folded one.
prove: tools
	set -e; for flags in ot op st op,ot "ot --cycles-per-frame 25"; do \
		$(LOCOGEN) generate --code $$flags -m 23 -o "build/prove/$$flags"; \
		$(LOCOGEN) prove "build/prove/$$flags"; \
	done

## Lint and co-simulate random cores.
CORES ?= 200
sweep: tools
	$(BENCH) sweep $(CORES)

## Count how many changes to the Verilog `verify` catches.
PER_KIND ?= 25
mutation: tools
	$(BENCH) mutation $(PER_KIND)

## Co-simulate 100 million random frames.
soak: tools
	$(LOCOGEN) verify rtl-out/loco_ot_m23 --frames 100000000

## Run the model's seeded tests of bad input and random constraints FUZZ times as long.
FUZZ ?= 100
fuzz:
	LOCOGEN_FUZZ=$(FUZZ) cargo test --locked -p locogen-model --test model -- fuzz:: random_constraints::

## Install the last commit from git and from its packaged crates, and try both outside the checkout.
check-install:
	scripts/setup demo
	scripts/check-install

# Benchmarks

## Measure the cores, and write the tables and the plot of docs/performance.md.
bench: tools
	$(BENCH) cores $(ONLY)

## Measure the speed and memory of file coding.
bench-software:
	cargo build --locked --release
	scripts/bench-software $(or $(CARGO_TARGET_DIR),target)/release/locogen

## Redraw the figures and tables of docs/channel.md, or one part, as in ONLY=speed.
channel-docs:
	$(RUN) --release -p locogen-bench -- channel $(ONLY)
