# `make demo` builds wamgen and runs an example; `make test` runs every check. Both first install
# whatever they need and lack, on Debian.

export PATH := $(HOME)/.cargo/bin:$(PATH)

.PHONY: demo test test-wide tune package-test build-tools test-tools

demo: build-tools
	cargo build --locked --release --package wamgen
	target/release/wamgen run examples/hello.pl -g main
	target/release/wamgen run examples/queens.pl -- 8

test: test-tools
	cargo fmt --all --check
	cargo test --locked --workspace
	WAMGEN_STOCK=off cargo check --locked --workspace
	WAMGEN_STOCK=off cargo clippy --locked --workspace --all-targets -- -D warnings
	WAMGEN_STOCK=off cargo clippy --locked --package wamgen --no-default-features -- -D warnings
	WAMGEN_STOCK=off cargo clippy --locked --package wamgen --no-default-features --features cli -- -D warnings

# The wider matrices, which would make `make test` too slow.
test-wide: test-tools
	cargo test --locked --package wamgen --test wide

# Too slow for CI: it makes a release build. It tests the last commit.
package-test: test-tools
	.ci/package-test

EXTENSION_BENCHMARKS = benches/programs/tabling/*.pl benches/programs/constraints/*.pl

# Writes the stock emulator's merged instructions anew. The held-out benchmarks stay out of it.
WAMGEN ?= cargo run --quiet --release --package wamgen --
tune:
	$(WAMGEN) profile --spec wam-spec --top 0 -o target/benchmarks.profile \
	    -g 'iterations(N), M is max(1, N // 50), forall(between(1, M, _), benchmark)' \
	    benches/programs/classic/*.pl benches/programs/training/*.pl \
	    $$(grep -Lx 'held_out\.' $(EXTENSION_BENCHMARKS))
	$(WAMGEN) profile --spec wam-spec --top 0 -o target/samples.profile -g main \
	    $(filter-out %/stock_console.pl,$(sort $(wildcard tests/cases/programs/*.pl)))
	$(WAMGEN) tune --spec wam-spec --general --budget 80K --replace -o wam-spec/machine/tuning.ipl \
	    target/benchmarks.profile target/samples.profile

build-tools:
	@.ci/install-tools build

test-tools:
	@.ci/install-tools test
