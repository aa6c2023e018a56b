#!/bin/sh
# Searches simulated noise for the injection of make_inputs.py, and writes triggers.hdf. Further flags are passed on.
# An eccentric signal is in the band for minutes, so the segment and its padding are long.
# PyCBC 2.11 fails on any injection file unless one of the --injection-filter-rejector flags is given.
exec pycbc_inspiral --approximant SEOBNRv6EHM --bank-file bank.hdf --injection-file injection.hdf \
    --injection-filter-rejector-chirp-time-window 100 \
    --fake-strain aLIGOZeroDetHighPower --fake-strain-seed 1 --fake-strain-flow 10 --channel-name H1:FAKE \
    --gps-start-time 1126259200 --gps-end-time 1126259712 --sample-rate 2048 --strain-high-pass 15 --pad-data 8 \
    --psd-model aLIGOZeroDetHighPower --psd-inverse-length 4 --low-frequency-cutoff 20 \
    --segment-length 512 --segment-start-pad 256 --segment-end-pad 8 \
    --snr-threshold 6 --cluster-window 1 --cluster-function symmetric --chisq-bins 8 --output triggers.hdf "$@"
