"""The suites, one a file. `benchmarks.harness.suite` says what such a file defines."""
