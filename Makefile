# Each target installs what it lacks; see scripts/need.
export SEOB6_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/seobnrv6ehm
export PATH := $(PATH):$(HOME)/.cargo/bin
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
DATA ?= ../shared/data
FIGURES ?= build/figures
DRAWS ?= 1000000
EVENT ?= GW150914

# Runs the Python package from the checkout, on the library that `make library` builds.
IN_PLACE = PYTHONPATH=python SEOB6_LIBRARY=$(CURDIR)/build/cmake/lib/libseobnrv6ehm.so
BENCHMARK = $(IN_PLACE) PYTHONPATH=python:validation OMP_NUM_THREADS=1 $(PEERS)/python
# The Python package as a user would install it.
SITE = $(CURDIR)/build/site
PYTHON = $(SEOB6_CACHE)/python/bin
PEERS = $(SEOB6_CACHE)/peers/bin
PIPELINES = $(SEOB6_CACHE)/pipelines/bin

.PHONY: example library test test-rust test-cmake site test-python test-released test-pipelines lint sweep \
	validate validate-peers event bench bench-peers bench-likelihoods inference header quasinormal-table scheme-figure clean
.NOTPARALLEL:

example: library
	build/cmake/examples_c/eccentric_merger build/waveform.txt

library:
	@scripts/need cmake
	cmake -S . -B build/cmake -DSEOB6_CARGO_TARGET_DIR=$(TARGET) -DCMAKE_C_FLAGS="-Wall -Wextra -Werror" --log-level=WARNING
	cmake --build build/cmake -- --no-print-directory

test: test-rust test-cmake test-python

test-rust:
	@scripts/need c++ valgrind lal
	@$(MAKE) --no-print-directory library
	SEOB6_SHIPPED=$(CURDIR)/build/cmake/lib SEOB6_LAL_WHEELS=$(SEOB6_CACHE)/lal \
		cargo test --locked --all-features --tests -- --include-ignored
	cargo test --locked --all-features --doc

test-cmake:
	@scripts/need c++ git pkg-config mpi
	@$(MAKE) --no-print-directory library
	tests/cmake/run build/cmake $(TARGET)

site:
	@scripts/need git python
	rm -rf $(SITE)
	python/tests/install $(PYTHON) $(TARGET) $(SITE)

test-python: site
	env -u SEOB6_LIBRARY PYTHONPATH=$(SITE) $(PYTHON)/pytest -q -p no:cacheprovider python/tests

test-released: site
	@scripts/need c++ lal mpi
	SEOB6_LAL_WHEELS=$(SEOB6_CACHE)/lal tests/released/run $(TARGET) $(PYTHON) $(SITE)

test-pipelines: site
	@scripts/need pipelines
	env -u SEOB6_LIBRARY PYTHONPATH=$(SITE) OMP_NUM_THREADS=1 $(PIPELINES)/pytest -q -p no:cacheprovider python/pipeline_tests

lint:
	@scripts/need python
	cargo fmt --check
	cargo clippy --locked --all-features --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --all-features --no-deps --lib
	$(PYTHON)/ruff check
	$(PYTHON)/ruff format --check
	$(PYTHON)/mypy

sweep:
	SEOB6_SWEEP_DRAWS=$(DRAWS) cargo test --locked --release --test sweep -- --nocapture --test-threads 1

validate:
	@scripts/need python
	@$(MAKE) --no-print-directory library
	$(IN_PLACE) $(PYTHON)/python validation/validate.py $(DATA) $(FIGURES)

validate-peers:
	@python3 validation/data.py $(DATA) aplus-asd.txt
	@scripts/need peers
	@$(MAKE) --no-print-directory library
	$(IN_PLACE) $(PEERS)/python validation/against_pyseobnr.py $(DATA)

event:
	@python3 validation/data.py $(DATA) $(EVENT)
	@scripts/need sampler
	@$(MAKE) --no-print-directory library
	$(IN_PLACE) OMP_NUM_THREADS=1 $(PYTHON)/python validation/event.py $(EVENT) $(DATA) build/event

bench:
	cargo bench --locked --bench speed --bench ratios

bench-peers: library
	@scripts/need peers
	$(BENCHMARK) benches/peers.py $(FIGURES)/cost.png
	$(BENCHMARK) benches/spectra.py

bench-likelihoods: library
	@scripts/need peers
	$(BENCHMARK) benches/likelihoods.py

inference: library
	@scripts/need peers
	$(IN_PLACE) OMP_NUM_THREADS=1 $(PEERS)/python python/examples/recover_injection.py build/inference

header:
	SEOB6_UPDATE=1 cargo test --all-features --test abi

quasinormal-table:
	@mkdir -p build
	cargo run --all-features --bin quasinormal-table > build/quasinormal_table.rs
	mv build/quasinormal_table.rs src/model/merger/quasinormal_table.rs

scheme-figure: library
	@scripts/need python
	SEOB6_SCHEMES=$(CURDIR)/build/schemes.json cargo test --locked --all-features --lib hand_over
	$(IN_PLACE) $(PYTHON)/python validation/schemes.py build/schemes.json docs/figures/schemes.png

clean:
	rm -rf build
	cargo clean
