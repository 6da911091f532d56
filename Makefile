export PATH := $(CURDIR)/.tools/bin:$(PATH)
LOCOGEN := cargo run --quiet --locked --release --

.PHONY: test lint tools

## Install what is missing, lint, and run every test.
test: lint
	cargo test --locked --workspace

lint: tools
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings

tools:
	scripts/setup all
