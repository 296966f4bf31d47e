"""One reader for each way in which a class's files arrive."""
