# `make demo` builds wamgen and runs an example; `make test` runs every check. Both first install
# whatever they need and lack, on Debian.

export PATH := $(HOME)/.cargo/bin:$(PATH)

.PHONY: demo test package-test build-tools test-tools

demo: build-tools
	cargo build --locked --release --package wamgen
	target/release/wamgen run examples/hello.pl -g main
	target/release/wamgen run examples/queens.pl -- 8

test: test-tools
	cargo fmt --all --check
	cargo test --locked --workspace
	WAMGEN_STOCK=off cargo clippy --locked --workspace --all-targets -- -D warnings
	WAMGEN_STOCK=off cargo clippy --locked --package wamgen --no-default-features -- -D warnings

# Too slow for CI: it makes a release build. It tests the last commit.
package-test: test-tools
	.ci/package-test

build-tools:
	@.ci/install-tools build

test-tools:
	@.ci/install-tools test
