"""One module or package per planning question."""
