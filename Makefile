# Each target installs what it lacks; see scripts/need.
export SEOB6_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/seobnrv6ehm
export PATH := $(PATH):$(HOME)/.cargo/bin
# Without compiled modules, each of the tests' Python processes would parse the frameworks again.
export PYTHONPYCACHEPREFIX ?= $(SEOB6_CACHE)/bytecode
unexport PYTHONDONTWRITEBYTECODE
# Huge pages for rustc's allocator, which in a virtual machine saves 7% of a build.
ifeq ($(wildcard /sys/kernel/mm/transparent_hugepage),/sys/kernel/mm/transparent_hugepage)
export MALLOC_CONF ?= thp:always,metadata_thp:always
endif
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RUST_TARGET = $(or $(CARGO_BUILD_TARGET),$(shell PATH="$(PATH)" cargo -vV 2>/dev/null | sed -n 's/^host: //p'))
SHARED = $(if $(findstring apple,$(RUST_TARGET)),dylib,so)
VERSIONED = $(if $(findstring apple,$(RUST_TARGET)),1.dylib,so.1)
STRICT = -Wall -Wextra -Werror
DIST ?= dist
DATA ?= ../shared/data
FIGURES ?= build/figures
DRAWS ?= 1000000
EVENT ?= GW150914

# Runs the Python package from the checkout, on the library that `make library` builds.
IN_PLACE = PYTHONPATH=python SEOB6_LIBRARY=$(CURDIR)/build/cmake/lib/libseobnrv6ehm.so
BENCHMARK = $(IN_PLACE) PYTHONPATH=python:validation OMP_NUM_THREADS=1 $(PEERS)/python
# The Python package as a user would install it.
SITE = $(CURDIR)/build/site
# The environment `pipelines` holds all of `python` too, so whoever has it needs no second one.
PYTHON_ENV ?= python
PYTHON = $(SEOB6_CACHE)/$(PYTHON_ENV)/bin
PEERS = $(SEOB6_CACHE)/peers/bin
PIPELINES = $(SEOB6_CACHE)/pipelines/bin
LAL_PREFIX = $(SEOB6_CACHE)/lal-programs/conda

# What decides whether the library builds and runs by other routes, and on other processors.
PACKAGING = Cargo.* build.rs CMakeLists.txt cmake companion pyproject.toml setup.py MANIFEST.in scripts tests/install \
	include src/numerics/dispatch.rs src/numerics/wide.rs src/ffi/floating_point.rs src/ffi/lal
PACKAGING_SUM = git ls-files $(PACKAGING) | xargs sha256sum | sha256sum

.PHONY: $(shell sed -nE 's/^([a-z0-9 -]+):([^=].*)?$$/\1/p' Makefile)
.NOTPARALLEL:

# The library alone, with neither CMake nor the command line.
example:
	@scripts/need cargo
	cargo build --locked --release --lib --target $(RUST_TARGET)
	@mkdir -p build/example
	cp $(TARGET)/$(RUST_TARGET)/release/libseobnrv6ehm.$(SHARED) build/example/libseobnrv6ehm.$(VERSIONED)
	$(CC) -std=c99 $(STRICT) -Iinclude examples_c/eccentric_merger.c build/example/libseobnrv6ehm.$(VERSIONED) -lm \
		-Wl,-rpath,$(CURDIR)/build/example -o build/example/eccentric_merger
	build/example/eccentric_merger build/waveform.txt

# Without the command line, so that it shares the example's build.
library:
	@scripts/need cargo cmake
	cmake -S . -B build/cmake -DSEOB6_CARGO_TARGET_DIR=$(TARGET) -DSEOB6_BUILD_CLI=OFF \
		-DCMAKE_C_FLAGS="$(STRICT)" --log-level=WARNING
	cmake --build build/cmake -- --no-print-directory

wheel:
	@scripts/need cargo packaging
	scripts/wheel $(SEOB6_CACHE)/packaging/bin $(DIST)

dist:
	@scripts/need cargo git
	scripts/dist $(DIST)

test:
	@scripts/need cargo
	cargo test --locked --all-features --test '*'

# Most Python tests keep to one core, so they run beside the others.
test-all: export PYTHON_ENV = pipelines
test-all: test library
	@scripts/need --system c++ git pkg-config valgrind mpi pipelines
	@scripts/together "make test-rust test-cmake lint" "make test-python test-pipelines"

# The unit tests, which compile the engine once more, and the tests that `make test` ignores.
test-rust: library
	@scripts/need c++ valgrind lal lal-programs
	cargo test --locked --all-features --lib
	cargo test --locked --all-features --doc
	SEOB6_SHIPPED=$(CURDIR)/build/cmake/lib SEOB6_LAL_WHEELS=$(SEOB6_CACHE)/lal \
		SEOB6_LAL_PREFIX=$(LAL_PREFIX) cargo test --locked --all-features --test '*' -- --ignored

test-cmake: library
	@scripts/need c++ pkg-config mpi
	tests/install/prefix $(CURDIR)/build/cmake
	tests/install/routes $(CURDIR)/build/cmake $(TARGET)
	tests/install/without-root

site:
	@scripts/need cargo git $(PYTHON_ENV)
	rm -rf $(SITE)
	tests/install/git-url $(PYTHON) $(TARGET) $(SITE)

test-python: site
	env -u SEOB6_LIBRARY PYTHONPATH=$(SITE) $(PYTHON)/python -m seobnrv6ehm run -- \
		$(PYTHON)/pytest -q -p no:cacheprovider python/tests

test-pipelines: site
	@scripts/need c++ mpi pipelines lal lal-programs
	cargo test --locked --all-features --no-run --test interfaces
	env -u SEOB6_LIBRARY PYTHONPATH=$(SITE) OMP_NUM_THREADS=1 SEOB6_PROGRAM=$(TARGET)/debug/seob6 \
		SEOB6_LAL_PREFIX=$(LAL_PREFIX) SEOB6_LAL_WHEELS=$(SEOB6_CACHE)/lal \
		$(PIPELINES)/pytest -q -p no:cacheprovider python/pipeline_tests

# Each of these builds the engine anew. The checksum says for which files they last passed; commit it.
test-packaging: library
	@scripts/need --system c++ git pkg-config aarch64 packaging
	@scripts/together "make test-wheel test-offline" "make test-aarch64"
	$(PACKAGING_SUM) > tests/packaging.sha256

test-packaging-if-changed:
	$(PACKAGING_SUM) | cmp -s - tests/packaging.sha256 || $(MAKE) --no-print-directory test-packaging

test-wheel:
	@scripts/need packaging lal
	rm -rf build/wheel
	@$(MAKE) --no-print-directory wheel DIST=build/wheel
	tests/install/wheel $(SEOB6_CACHE)/packaging/bin $(TARGET) $(CURDIR)/build/wheel $(SEOB6_CACHE)/lal/7.26.16

test-offline:
	@scripts/need c++ cmake git pkg-config
	rm -rf build/offline
	@$(MAKE) --no-print-directory dist DIST=build/offline
	tests/install/offline $(CURDIR)/build/offline $(TARGET)

test-aarch64: library
	@scripts/need aarch64
	tests/install/aarch64 $(SEOB6_CACHE)/rust-aarch64/conda/bin/rustc $(CURDIR)/build/cmake

lint:
	@scripts/need $(PYTHON_ENV)
	cargo fmt --check
	cargo clippy --locked --all-features --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --all-features --no-deps --lib
	$(PYTHON)/ruff check
	$(PYTHON)/ruff format --check
	$(PYTHON)/mypy

sweep:
	SEOB6_SWEEP_DRAWS=$(DRAWS) cargo test --locked --release --test engine -- sweep:: continuity:: \
		--include-ignored --nocapture --test-threads 1

validate: library
	@scripts/need pipelines
	$(IN_PLACE) OMP_NUM_THREADS=1 $(PIPELINES)/python validation/validate.py $(DATA) $(FIGURES)

validate-peers:
	@python3 validation/data.py $(DATA) aplus-asd.txt
	@scripts/need peers
	@$(MAKE) --no-print-directory library
	$(IN_PLACE) $(PEERS)/python validation/against_pyseobnr.py $(DATA)
	$(IN_PLACE) OMP_NUM_THREADS=1 $(PEERS)/python validation/precessing_peers.py $(DATA)

event:
	@python3 validation/data.py $(DATA) $(EVENT)
	@scripts/need sampler
	@$(MAKE) --no-print-directory library
	$(IN_PLACE) OMP_NUM_THREADS=1 $(SEOB6_CACHE)/python/bin/python validation/event.py $(EVENT) $(DATA) build/event

neutron-stars probabilities: library
	@scripts/need sampler
	$(IN_PLACE) OMP_NUM_THREADS=1 $(SEOB6_CACHE)/python/bin/python validation/injections.py $@

bench:
	cargo bench --locked --bench speed --bench ratios --bench likelihood

bench-peers: library
	@scripts/need peers
	$(BENCHMARK) benches/peers.py $(FIGURES)/cost.png
	$(BENCHMARK) benches/spectra.py
	$(BENCHMARK) benches/precessing.py

bench-likelihoods: library
	@scripts/need peers
	$(BENCHMARK) benches/likelihoods.py

bench-lal: library
	@scripts/need lal-programs valgrind
	$(CC) -O2 $(STRICT) benches/lal_overhead.c -L$(LAL_PREFIX)/lib -Wl,-rpath,$(LAL_PREFIX)/lib -llalsimulation -llal \
		-o build/lal_overhead
	python3 benches/lal_programs.py $(LAL_PREFIX)/bin $(abspath build/cmake/lib/libseobnrv6ehm_lal.so build/lal_overhead)

lalinference: library
	@scripts/need lal-programs $(PYTHON_ENV)
	$(IN_PLACE) $(PYTHON)/python validation/lalinference_run.py $(LAL_PREFIX)/bin build/lalinference $(FIGURES)

inference: library
	@scripts/need peers
	$(IN_PLACE) OMP_NUM_THREADS=1 $(PEERS)/python python/examples/recover_injection.py build/inference

precessing-inference: library
	@scripts/need peers
	$(IN_PLACE) OMP_NUM_THREADS=1 $(PEERS)/python python/examples/recover_precession.py build/precessing-inference

header:
	SEOB6_UPDATE=1 cargo test --all-features --test interfaces abi::

keys:
	SEOB6_UPDATE=1 cargo test --all-features --lib the_page_of_keys

dissipative-shifts:
	@scripts/need $(PYTHON_ENV)
	$(PYTHON)/python validation/dissipative_shifts.py > src/model/dynamics/dissipative_shifts.rs

merger-fit: library
	@scripts/need $(PYTHON_ENV)
	$(IN_PLACE) $(PYTHON)/python validation/merger_fit.py $(DATA) src/model/merger/noncircular_table.rs

quasinormal-table:
	SEOB6_UPDATE=1 cargo test --all-features --lib regenerates_the_table

scheme-figure: library
	@scripts/need $(PYTHON_ENV)
	SEOB6_SCHEMES=$(CURDIR)/build/schemes.json cargo test --locked --all-features --lib hand_over
	$(IN_PLACE) $(PYTHON)/python validation/schemes.py build/schemes.json docs/figures/schemes.png

harmonics-figure: library
	@scripts/need $(PYTHON_ENV)
	$(IN_PLACE) $(PYTHON)/python validation/harmonics_figure.py docs/figures/harmonics.png

forecasts: library
	@scripts/need pipelines
	$(IN_PLACE) $(PIPELINES)/python python/examples/forecasts/einstein_telescope.py
	$(IN_PLACE) $(PIPELINES)/python python/examples/forecasts/lisa.py

clean:
	rm -rf build
	cargo clean
