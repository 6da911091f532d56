export PATH := $(CURDIR)/.tools/bin:$(PATH)
LOCOGEN := cargo run --quiet --locked --release --

.PHONY: test lint tools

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

.PHONY: bench-software fuzz

## Measure the speed and memory of file coding.
bench-software:
	cargo build --locked --release
	scripts/bench-software $(or $(CARGO_TARGET_DIR),target)/release/locogen

## Run the model's seeded tests of bad input and random constraints FUZZ times as long.
FUZZ ?= 100
fuzz:
	LOCOGEN_FUZZ=$(FUZZ) cargo test --locked -p locogen-model --test model -- fuzz:: random_constraints::
## Redraw the figures and tables of docs/channel.md, or one part, as in ONLY=speed.
.PHONY: channel-docs
channel-docs:
	cargo run --quiet --locked --release -p locogen-channel --example redraw_docs -- docs $(ONLY)

.PHONY: board

## Simulate the iCEBreaker demo, and build build/board/loopback.bin.
board: tools
	$(MAKE) -C examples/board LOCOGEN="$(LOCOGEN)"

.PHONY: coded-track

## Redraw the README's picture, which is the worked frame of a datasheet.
coded-track:
	$(LOCOGEN) generate --code ot -m 23 -o build/coded-track
	cp build/coded-track/img/frame-ot.svg docs/img/coded-track.svg

.PHONY: prove

## Prove the cores for m = 23: three codes, a core with two modes, and a folded one.
prove: tools
	set -e; for flags in ot op st op,ot "ot --cycles-per-frame 25"; do \
		$(LOCOGEN) generate --code $$flags -m 23 -o "build/prove/$$flags"; \
		$(LOCOGEN) prove "build/prove/$$flags"; \
	done
	cargo run --quiet --locked --release -p locogen-bench -- channel $(ONLY)

.PHONY: demo rtl-out bench

## Install what is missing, then generate, co-simulate and synthesize OT-LOCO at m = 23.
demo:
	scripts/setup demo
	$(LOCOGEN) generate --code ot -m 23 -o build/demo
	$(LOCOGEN) verify build/demo
	$(LOCOGEN) synth build/demo --target ice40 --seeds 0

## Write the ready-made cores again.
rtl-out:
	for code in ot op st; do cargo run --quiet --locked -- generate --code $$code -m 23 -o rtl-out/loco_$${code}_m23 || exit; done

## Measure the cores, and write docs/performance.md's tables and plot.
bench: tools
	cargo run --quiet --locked -p locogen-bench -- cores $(ONLY)

.PHONY: sweep mutation soak

## Lint and co-simulate random cores.
CORES ?= 200
sweep: tools
	cargo run --quiet --locked -p locogen-bench -- sweep $(CORES)

## Count how many changes to the Verilog `verify` catches.
PER_KIND ?= 30
mutation: tools
	cargo run --quiet --locked -p locogen-bench -- mutation $(PER_KIND)

soak: tools
	$(LOCOGEN) verify rtl-out/loco_ot_m23 --frames 100000000
