"""A seeded archive of invented filings, as large as a benchmark needs."""
